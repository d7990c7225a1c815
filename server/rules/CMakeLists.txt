find_package(nlohmann_json CONFIG REQUIRED)

ringsynth_library(ringsynth_rules
  SOURCES algorithm_file.cc claim.cc csv.cc expression_parser.cc graph_lines.cc jsonl.cc lexer.cc matcher.cc
          other_sensor.cc parser.cc pattern_parser.cc printer.cc rule_algorithm.cc source.cc
          syntax.cc table.cc view_table.cc
  DEPS ringsynth_model absl::flat_hash_map absl::flat_hash_set nlohmann_json::nlohmann_json)
