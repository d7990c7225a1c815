ringsynth_library(ringsynth_base
  SOURCES budget.cc digest.cc encoding.cc file.cc host.cc numbers.cc status.cc text.cc
          tuple_index.cc units.cc
  DEPS absl::flat_hash_set absl::status absl::statusor absl::strings absl::str_format absl::time)
