# What is installed, and the packages made of it. The checker's own part is in certchecker/.
include(GNUInstallDirs)
set(here ${CMAKE_CURRENT_LIST_DIR})
set(staged ${CMAKE_BINARY_DIR}/packaging)
file(MAKE_DIRECTORY ${staged})

install(TARGETS leapcert)

# The manual pages are made from each program's --help.
add_custom_command(
  OUTPUT ${staged}/man1/leapcert.1
  COMMAND sh ${here}/manual_pages.sh ${staged}/man1 $<TARGET_FILE:leapcert> $<TARGET_FILE:certchecker>
  DEPENDS leapcert certchecker ${here}/manual_pages.sh ${here}/help_to_man.awk
  COMMENT "Writing the manual pages"
  VERBATIM)
add_custom_target(installable ALL DEPENDS ${staged}/man1/leapcert.1)
install(DIRECTORY ${staged}/man1 TYPE MAN)

function(install_link name target folder)
  file(CREATE_LINK ${target} ${staged}/${name} SYMBOLIC)
  install(FILES ${staged}/${name} DESTINATION ${folder})
endfunction()

set(completions ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES ${here}/completion.bash DESTINATION ${completions} RENAME leapcert)
install_link(certchecker leapcert ${completions})
if(TARGET certchecker-static)
  add_dependencies(installable certchecker-static)
  install_link(certchecker-static leapcert ${completions})
  install_link(certchecker-static.1 certchecker.1 ${CMAKE_INSTALL_MANDIR}/man1)
endif()

install(DIRECTORY certs DESTINATION ${CMAKE_INSTALL_DATADIR}/leapcert)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)
# These keep the manual's relative links whole.
file(RELATIVE_PATH data ${CMAKE_INSTALL_FULL_DOCDIR} ${CMAKE_INSTALL_FULL_DATADIR}/leapcert)
install(DIRECTORY tests/format/v1 tests/format/v2 DESTINATION ${CMAKE_INSTALL_DOCDIR}/tests/format)
install(FILES tests/tools/fuzz/README.md DESTINATION ${CMAKE_INSTALL_DOCDIR}/tests/tools/fuzz)
install_link(certs ${data}/certs ${CMAKE_INSTALL_DOCDIR})
install_link(proto ${data}/proto ${CMAKE_INSTALL_DOCDIR})

set(CPACK_GENERATOR TGZ)
find_program(DPKG_SHLIBDEPS dpkg-shlibdeps)
if(DPKG_SHLIBDEPS)
  list(APPEND CPACK_GENERATOR DEB)
endif()
set(CPACK_PACKAGE_VERSION ${LEAPCERT_VERSION})
set(CPACK_PACKAGE_DIRECTORY ${CMAKE_BINARY_DIR}/packages)
set(CPACK_PACKAGE_FILE_NAME leapcert-${LEAPCERT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_PACKAGE_CONTACT "leapcert maintainers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "certified equivalence checker for packet parsers")
set(CPACK_PACKAGE_DESCRIPTION
"leapcert proves that two packet parsers behave the same, or shows a packet on
which they differ. It writes a certificate that a small separate program,
certchecker, re-verifies offline with no solver.")
set(CPACK_STRIP_FILES ON)
# With a Makefile generator named here, cpack would first build everything, the tests included.
set(CPACK_CMAKE_GENERATOR Ninja)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS graphviz)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, git, man-db")
get_property(CPACK_LIBRARIES_ON_DEMAND GLOBAL PROPERTY LIBRARIES_ON_DEMAND)
set(CPACK_PROJECT_CONFIG_FILE ${here}/debian_depends.cmake)
set(CPACK_VERBATIM_VARIABLES ON)
include(CPack)
