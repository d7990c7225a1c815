# Tests of synthesis for any model.
