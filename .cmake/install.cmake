include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS simresub simresub_static EXPORT simresub
  INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(TARGETS simresub_program EXPORT simresub)
install(FILES src/api/simresub.h TYPE INCLUDE)
install(PROGRAMS ${PROJECT_BINARY_DIR}/simresub-yosys TYPE BIN)
install(DIRECTORY libraries/ DESTINATION ${CMAKE_INSTALL_DATADIR}/simresub)
install(FILES src/cli/completion.bash RENAME simresub
  DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/simresub)
write_basic_package_version_file(simresub-config-version.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT simresub NAMESPACE simresub:: FILE simresub-config.cmake DESTINATION ${package_folder})
install(FILES ${PROJECT_BINARY_DIR}/simresub-config-version.cmake DESTINATION ${package_folder})

# Paths are relative to the file itself, since the prefix can still change when installing.
file(RELATIVE_PATH pkgconfig_to_include
  ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
list(JOIN system_names " -l" pkgconfig_libraries)
configure_file(.cmake/simresub.pc.in simresub.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/simresub.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(NOT CMAKE_CROSSCOMPILING)
  add_custom_command(OUTPUT simresub.1
    COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:simresub_program> -DVERSION=${PROJECT_VERSION}
      -DTEMPLATE=${PROJECT_SOURCE_DIR}/src/cli/simresub.1.in
      -P ${PROJECT_SOURCE_DIR}/.cmake/man_page.cmake
    DEPENDS simresub_program src/cli/simresub.1.in .cmake/man_page.cmake VERBATIM)
  add_custom_target(simresub_man_page ALL DEPENDS simresub.1)
  install(FILES ${PROJECT_BINARY_DIR}/simresub.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()
file(GLOB_RECURSE man_pages CONFIGURE_DEPENDS src/cli/*.1)
install(FILES ${man_pages} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

# Inside another project, CMAKE_INSTALL_DOCDIR is that project's, with its own README.md.
set(doc_folder ${CMAKE_INSTALL_DATADIR}/doc/simresub)
if(top_level)
  set(doc_folder ${CMAKE_INSTALL_DOCDIR})
endif()
install(CODE "set(source [[${PROJECT_SOURCE_DIR}]])\nset(staged [[${PROJECT_BINARY_DIR}/manual]])")
install(SCRIPT .cmake/manual.cmake)
install(DIRECTORY docs/ DESTINATION ${doc_folder} USE_SOURCE_PERMISSIONS PATTERN *.md EXCLUDE)
install(DIRECTORY ${PROJECT_BINARY_DIR}/manual/ DESTINATION ${doc_folder})
