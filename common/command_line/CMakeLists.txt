find_package(CLI11 CONFIG REQUIRED)

ringsynth_library(ringsynth_command_line COLD
  SOURCES arguments.cc completion.cc man_page.cc manual.cc variables.cc
  DEPS ringsynth_base)
target_link_libraries(ringsynth_command_line PRIVATE CLI11::CLI11)
target_compile_definitions(ringsynth_command_line PRIVATE RINGSYNTH_VERSION="${PROJECT_VERSION}")

# Has PROGRAM write its own man page and completion scripts, and installs them.
function(ringsynth_manual program section)
  set(folder ${PROJECT_BINARY_DIR}/share)
  set(man ${folder}/man/man${section}/${program}.${section})
  set(bash ${folder}/bash/${program})
  set(zsh ${folder}/zsh/_${program})
  file(MAKE_DIRECTORY ${folder}/man/man${section} ${folder}/bash ${folder}/zsh)
  foreach(kind man bash zsh)
    add_custom_command(TARGET ${program} POST_BUILD BYPRODUCTS ${${kind}}
                       COMMAND ${program} --generate ${kind} > ${${kind}})
  endforeach()
  install(FILES ${man} DESTINATION ${CMAKE_INSTALL_MANDIR}/man${section})
  install(FILES ${bash} DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
  # Debian's zsh looks in another folder under /usr than under /usr/local.
  install(CODE "
    set(functions site-functions)
    if(CMAKE_INSTALL_PREFIX MATCHES \"/usr/?$\")
      set(functions vendor-completions)
    endif()
    file(INSTALL \"${zsh}\"
         DESTINATION \"\${CMAKE_INSTALL_PREFIX}/${CMAKE_INSTALL_DATADIR}/zsh/\${functions}\")")
endfunction()
