file(GLOB_RECURSE cli_sources CONFIGURE_DEPENDS *.c)
add_executable(program ${cli_sources})
target_link_libraries(program PRIVATE api)
set_target_properties(program PROPERTIES
  OUTPUT_NAME simresub LINKER_LANGUAGE CXX RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
# Loading the C++ runtime, which only CaDiCaL needs, would double the time that a process takes to
# start. The sanitizers have to replace its allocator, so they get the shared one.
if(NOT SIMRESUB_SANITIZE)
  target_link_options(program PRIVATE -static-libstdc++ -static-libgcc LINKER:--as-needed)
endif()
install(TARGETS program)

configure_file(simresub-yosys ${PROJECT_BINARY_DIR}/simresub-yosys COPYONLY)
install(PROGRAMS simresub-yosys TYPE BIN)
install(FILES completion.bash RENAME simresub
  DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

if(NOT CMAKE_CROSSCOMPILING)
  add_custom_command(OUTPUT simresub.1
    COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:program> -DVERSION=${PROJECT_VERSION}
      -DTEMPLATE=${CMAKE_CURRENT_SOURCE_DIR}/simresub.1.in
      -P ${PROJECT_SOURCE_DIR}/.cmake/man_page.cmake
    DEPENDS program simresub.1.in ${PROJECT_SOURCE_DIR}/.cmake/man_page.cmake VERBATIM)
  add_custom_target(man_page ALL DEPENDS simresub.1)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/simresub.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()
