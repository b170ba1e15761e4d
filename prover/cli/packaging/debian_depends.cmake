# Run by cpack. dpkg-shlibdeps sees only linked libraries, so this adds those loaded on demand.
if(CPACK_GENERATOR STREQUAL "DEB")
  foreach(library IN LISTS CPACK_LIBRARIES_ON_DEMAND)
    file(REAL_PATH ${library} file)
    # dpkg may know the file under /lib or under /usr/lib.
    string(REGEX REPLACE "^/usr/lib/" "*/lib/" pattern ${file})
    execute_process(COMMAND dpkg-query --search ${pattern} OUTPUT_VARIABLE owner ERROR_QUIET)
    if(NOT owner MATCHES "^([^:, ]+):")
      message(FATAL_ERROR "${file} belongs to no Debian package, so a .deb cannot depend on it")
    endif()
    string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", ${CMAKE_MATCH_1}")
  endforeach()
endif()
