# Writes vignettes/arms-transfers.Rmd and its figures from arms-transfers.Rmd.orig, since the data
# cannot ship. Run it from the package's root, on the installed package:
#
#   Rscript tools/knit-arms.R path/to/sipri.csv

path <- commandArgs(trailingOnly = TRUE)
if (length(path) != 1 || !file.exists(path)) {
  stop("Give the path of the SIPRI download: Rscript tools/knit-arms.R FILE", call. = FALSE)
}
sipri_file <- normalizePath(path)

setwd("vignettes")
knitr::opts_chunk$set(error = FALSE, fig.path = "figures/arms-")
invisible(knitr::knit("arms-transfers.Rmd.orig", "arms-transfers.Rmd", quiet = TRUE))
