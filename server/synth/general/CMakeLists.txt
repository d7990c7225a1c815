# Synthesis for any model.
