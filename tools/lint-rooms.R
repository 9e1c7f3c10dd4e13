# R/ is flat, so a file's prefix names its room. A room may use only itself and the rooms before it.

ROOMS <- c(
  "util", "network", "read", "model", "core", "search", "fit", "infer", "report", "plot", "api"
)

files <- Sys.glob("R/*.R")
rooms <- match(sub("[-.].*", "", sub("RcppExports", "core", basename(files))), ROOMS)
faults <- sprintf("%s is in no room", files[is.na(rooms)])

is_definition <- function(code) rlang::is_call(code, "<-") && is.name(code[[2]])
definitions <- lapply(files, function(file) Filter(is_definition, as.list(parse(file))))
owners <- rep(seq_along(files), lengths(definitions))
definitions <- unlist(definitions)
defined <- vapply(definitions, function(code) as.character(code[[2]]), "")
# R lets a later file overwrite a function of the same name, and says nothing.
faults <- c(faults, sprintf("%s is defined twice", defined[duplicated(defined)]))

for (at in seq_along(definitions)) {
  used <- codetools::findGlobals(as.function(list(definitions[[at]][[3]])))
  # A call of a generic, such as coef(), reaches our method for a fit.
  generics <- intersect(sub("[.]mlpcm_fit$", "", defined), all.names(definitions[[at]][[3]]))
  called <- Filter(function(name) {
    any(grepl(paste0("\\b", name, "\\((fit|object|x)\\b"), deparse(definitions[[at]][[3]])))
  }, intersect(generics, c("coef", "confint", "predict", "simulate", "update", "fitted")))
  targets <- which(defined %in% c(used, paste0(called, ".mlpcm_fit")))
  later <- targets[which(rooms[owners[targets]] > rooms[owners[at]])]
  faults <- c(faults, sprintf(
    "%s: %s uses %s, from %s", files[owners[at]], defined[at], defined[later], files[owners[later]]
  ))
}
writeLines(faults)
quit(status = as.integer(length(faults) > 0))
