# A guard for changes that should leave every result as it is. The first call stores whole fits of
# real networks in the file, and a later one, with another build installed, compares with them.
# Rscript tools/stored-runs.R file.rds

source("bench/common.R")
source("bench/layers-common.R")

fast <- mlpcm_control(method = "fast")
runs <- alist(
  auto_mlpcm(real_network("sampson"), seed = 1),
  auto_mlpcm(real_network("ukfaculty"), seed = 2),
  auto_mlpcm(real_network("football"), seed = 1),
  auto_mlpcm(real_network("highschool2012"), seed = 1),
  auto_mlpcm(layered_network("lazega"), seed = 1),
  auto_mlpcm(two_mode_network("memmott1999"), seed = 1),
  mlpcm(real_network("baybikes"), seed = 1),
  mlpcm(real_network("ir90s_conflicts"), seed = 1),
  mlpcm(real_network("eies"), K = 2, effects = "sender", family = "negbin", seed = 1),
  lpcm(real_network("ukmps_retweets"), seed = 1),
  lpcm(layered_network("lazega"), K = 3, family = "binary", seed = 1),
  mlpcm(arms_network(), K = 2:4, seed = 1, control = fast),
  lpcm(real_network("dolphins"), seed = 1, control = fast),
  mlpcm(real_network("sampson"), K = 2:3, seed = 1, control = mlpcm_control(method = "paper"))
)
fits <- lapply(runs, function(run) unclass(suppressWarnings(suppressMessages(eval(run)))))

file <- commandArgs(TRUE)[1]
if (!file.exists(file)) {
  saveRDS(fits, file)
  quit()
}
# The order of a fit's elements means nothing.
differences <- Map(function(old, new) all.equal(old, new[names(old)], tolerance = 1e-12),
  readRDS(file), fits
)
for (at in seq_along(runs)) {
  verdict <- if (isTRUE(differences[[at]])) "same" else utils::head(differences[[at]], 3)
  writeLines(c(deparse1(runs[[at]]), paste(" ", verdict)))
}
quit(status = as.integer(!all(vapply(differences, isTRUE, NA))))
