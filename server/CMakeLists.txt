add_subdirectory(game)
add_subdirectory(rules)
add_subdirectory(check)
