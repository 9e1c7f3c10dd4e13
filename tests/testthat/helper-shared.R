# The reference data may not be shipped. MLPCM_SHARED names the folder that holds it.
shared_file <- function(...) {
  root <- Sys.getenv("MLPCM_SHARED")
  testthat::skip_if(!nzchar(root), "MLPCM_SHARED is not set")
  file.path(root, ...)
}
