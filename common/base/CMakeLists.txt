ringsynth_library(ringsynth_base
  SOURCES digest.cc file.cc text.cc units.cc
  DEPS absl::status absl::statusor absl::strings absl::str_format absl::time)
