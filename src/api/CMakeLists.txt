file(GLOB api_sources CONFIGURE_DEPENDS *.c)
add_library(simresub_api OBJECT ${api_sources})
target_link_libraries(simresub_api PUBLIC simresub_engine)
if(SIMRESUB_SANITIZE)
  return()
endif()

add_library(simresub SHARED)
target_link_libraries(simresub PRIVATE simresub_api)
target_link_options(simresub PRIVATE
  "LINKER:--version-script=${PROJECT_SOURCE_DIR}/.cmake/exports.map" LINKER:--no-undefined)
set_target_properties(simresub PROPERTIES LINKER_LANGUAGE CXX VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR} LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# An archive has no list of exports. So it holds one object, in which all other names are made local
# and cannot clash with those of the program that links it. That works on machine code alone, so
# any link-time optimisation has to be finished here.
separate_arguments(join_flags NATIVE_COMMAND "${CMAKE_CXX_FLAGS}")
if(CMAKE_INTERPROCEDURAL_OPTIMIZATION)
  list(APPEND join_flags ${CMAKE_CXX_COMPILE_OPTIONS_IPO})
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  list(APPEND join_flags -flinker-output=nolto-rel)
endif()
add_custom_command(OUTPUT simresub.o
  COMMAND ${CMAKE_CXX_COMPILER} ${join_flags} -fPIC -fuse-ld=bfd -r -nostdlib
    -Wl,--force-group-allocation ${cadical_link_options} -o whole.o
    $<TARGET_OBJECTS:simresub_api> $<TARGET_FILE:simresub_engine> ${private_cadical}
  COMMAND ${CMAKE_OBJCOPY} --wildcard --weaken-symbol=_ZZ* whole.o
  COMMAND ${CMAKE_OBJCOPY} --wildcard --keep-global-symbol=simresub_* whole.o simresub.o
  DEPENDS simresub_api $<TARGET_OBJECTS:simresub_api> simresub_engine
  BYPRODUCTS whole.o COMMAND_EXPAND_LISTS VERBATIM)
add_library(simresub_static STATIC simresub.o)
target_link_libraries(simresub_static INTERFACE
  "$<BUILD_INTERFACE:${system_libraries};stdc++>" "$<INSTALL_INTERFACE:${system_names}>")
set_target_properties(simresub_static PROPERTIES LINKER_LANGUAGE C OUTPUT_NAME simresub
  ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# In a folder of its own, so that the private headers beside it cannot hide a user's.
configure_file(simresub.h ${PROJECT_BINARY_DIR}/include/simresub.h COPYONLY)
foreach(library simresub simresub_static)
  add_library(simresub::${library} ALIAS ${library})
  target_include_directories(${library} INTERFACE $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>)
  if(NOT top_level AND NOT SIMRESUB_INSTALL)
    set_target_properties(${library} PROPERTIES EXCLUDE_FROM_ALL ON)
  endif()
endforeach()
