# Installs the missing packages of the given fields of DESCRIPTION: from Debian where that is
# allowed, and else from CRAN. For example: Rscript tools/setup.R Imports LinkingTo

entries <- read.dcf("DESCRIPTION", fields = commandArgs(TRUE))
entries <- trimws(unlist(strsplit(entries[!is.na(entries)], ",")))
least <- ifelse(grepl(">=", entries), sub(".*>= *([^)]+).*", "\\1", entries), "0.0")
names(least) <- sub("[ (].*", "", entries)

missing_packages <- function() {
  Filter(function(name) {
    !nzchar(system.file(package = name)) || utils::packageVersion(name) < least[[name]]
  }, names(least))
}

install_from_debian <- function(packages) {
  # Debian's packages are built for Debian's R.
  if (R.home() != "/usr/lib/R" || !nzchar(Sys.which("apt-get"))) {
    return()
  }
  apt <- "env DEBIAN_FRONTEND=noninteractive apt-get -qq"
  if (Sys.info()[["effective_user"]] != "root") {
    if (system("sudo -n true 2> /dev/null") != 0) {
      return()
    }
    apt <- paste("sudo -n", apt)
  }
  system(paste(apt, "update"))
  known <- system("apt-cache pkgnames r-cran-", intern = TRUE)
  debs <- intersect(paste0("r-cran-", tolower(packages)), known)
  if (length(debs) > 0) {
    system(paste(c(apt, "install -y --no-install-recommends", debs, "> /dev/null"), collapse = " "))
  }
}

install_from_cran <- function(packages) {
  repositories <- getOption("repos")
  repositories[repositories == "@CRAN@"] <- "https://cloud.r-project.org"
  dir.create("out/library", showWarnings = FALSE, recursive = TRUE)
  .libPaths(c("out/library", .libPaths()))
  utils::install.packages(packages, lib = "out/library", repos = repositories, Ncpus = 2)
}

for (install in list(install_from_debian, install_from_cran)) {
  packages <- missing_packages()
  if (length(packages) == 0) quit()
  message("Installing ", toString(packages))
  install(packages)
}
if (length(missing_packages()) > 0) stop("Could not install ", toString(missing_packages()))
