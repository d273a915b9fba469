# Finds the libraries. Sets system_libraries, which users of the static library link too, and their
# names as system_names; private_cadical, an archive that goes inside; and dependency_headers.
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
find_library(CADICAL_LIBRARY NAMES libcadical.a cadical REQUIRED)
find_library(HWLOC_LIBRARY hwloc REQUIRED)
find_library(JANSSON_LIBRARY jansson REQUIRED)
find_path(CADICAL_INCLUDE_DIR cadical.hpp PATH_SUFFIXES cadical REQUIRED)
find_path(HWLOC_INCLUDE_DIR hwloc.h REQUIRED)
find_path(JANSSON_INCLUDE_DIR jansson.h REQUIRED)
set(dependency_headers ${CADICAL_INCLUDE_DIR} ${HWLOC_INCLUDE_DIR} ${JANSSON_INCLUDE_DIR})
set(system_libraries ${HWLOC_LIBRARY} ${JANSSON_LIBRARY} ZLIB::ZLIB Threads::Threads m)
set(system_names hwloc jansson z stdc++ pthread m)

if(CADICAL_LIBRARY MATCHES "\\.a$")
  set(private_cadical ${CADICAL_LIBRARY})
  set(cadical_link_options -Wl,--wrap=getenv) # see src/prove/cadical.cpp
else()
  set(private_cadical "")
  set(cadical_link_options "")
  list(PREPEND system_libraries ${CADICAL_LIBRARY})
  list(PREPEND system_names cadical)
endif()
