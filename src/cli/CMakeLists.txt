file(GLOB_RECURSE cli_sources CONFIGURE_DEPENDS *.c)
add_executable(simresub_program ${cli_sources})
add_executable(simresub::program ALIAS simresub_program)
target_link_libraries(simresub_program PRIVATE simresub_api)
set_target_properties(simresub_program PROPERTIES OUTPUT_NAME simresub EXPORT_NAME program
  LINKER_LANGUAGE CXX RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(NOT top_level AND NOT SIMRESUB_INSTALL)
  set_target_properties(simresub_program PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
# Loading the C++ runtime, which only CaDiCaL needs, would double the time that a process takes to
# start. The sanitizers have to replace its allocator, so they get the shared one.
if(private_cadical AND NOT SIMRESUB_SANITIZE)
  target_link_options(simresub_program PRIVATE -static-libstdc++ -static-libgcc LINKER:--as-needed)
endif()

file(CREATE_LINK simresub ${PROJECT_BINARY_DIR}/simresub-yosys SYMBOLIC)
