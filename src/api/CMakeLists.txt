file(GLOB api_sources CONFIGURE_DEPENDS *.c)
add_library(api OBJECT ${api_sources})
target_link_libraries(api PUBLIC engine)
if(SIMRESUB_SANITIZE)
  return()
endif()

add_library(shared SHARED)
target_link_libraries(shared PRIVATE api)
target_link_options(shared PRIVATE
  "LINKER:--version-script=${PROJECT_SOURCE_DIR}/.cmake/exports.map" LINKER:--no-undefined)
set_target_properties(shared PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

# An archive has no list of exports. So it holds one object, CaDiCaL included, in which all other
# names are made local and cannot clash with those of the program that links it.
add_custom_command(OUTPUT simresub.o
  COMMAND ${CMAKE_LINKER} -r --force-group-allocation -o whole.o
    $<TARGET_OBJECTS:api> $<TARGET_FILE:engine> ${CADICAL_LIBRARY}
  COMMAND ${CMAKE_OBJCOPY} --wildcard --weaken-symbol=_ZZ* whole.o
  COMMAND ${CMAKE_OBJCOPY} --wildcard --keep-global-symbol=simresub_* whole.o simresub.o
  DEPENDS api $<TARGET_OBJECTS:api> engine BYPRODUCTS whole.o COMMAND_EXPAND_LISTS VERBATIM)
add_library(static STATIC simresub.o)
target_link_libraries(static INTERFACE hwloc jansson z stdc++ pthread m)

set_target_properties(shared static PROPERTIES
  OUTPUT_NAME simresub LINKER_LANGUAGE CXX
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set_target_properties(shared PROPERTIES EXPORT_NAME simresub)
set_target_properties(static PROPERTIES EXPORT_NAME simresub_static LINKER_LANGUAGE C)
install(TARGETS shared static EXPORT simresub INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES simresub.h TYPE INCLUDE)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/simresub)
include(CMakePackageConfigHelpers)
write_basic_package_version_file(simresub-config-version.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT simresub NAMESPACE simresub:: FILE simresub-config.cmake DESTINATION ${package_folder})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/simresub-config-version.cmake DESTINATION ${package_folder})

# Paths are relative to the file itself, since the prefix can still change when installing.
file(RELATIVE_PATH pkgconfig_to_include
  ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(${PROJECT_SOURCE_DIR}/.cmake/simresub.pc.in simresub.pc @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/simresub.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
