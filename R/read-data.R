# Files that hold objects: R's own, Stata's and SPSS's.

#' Read the network in a file of objects
#' @inheritParams binary_format
#' @param format String from `binary_format()`.
#' @param input List from `network_input()`.
#' @return Any object.
#' @noRd
read_object <- function(bytes, format, input) {
  problem <- sprintf("could not be read as a file of %s", if (format == "rds") "R" else format)
  if (format == "rds") {
    return(read_or_abort(unserialize(bytes), problem, input))
  }
  path <- tempfile()
  on.exit(unlink(path))
  writeBin(bytes, path)
  if (format != "RData") {
    need_package("haven", paste("read a file of", format), input$call)
    read <- if (format == "Stata") haven::read_dta else haven::read_sav
    return(as.data.frame(read_or_abort(read(path), problem, input)))
  }
  objects <- new.env()
  objects <- read_or_abort(mget(load(path, objects), objects), problem, input)
  is_graph <- vapply(objects, inherits, NA, c("igraph", "network"))
  is_table <- vapply(objects, function(x) length(dim(x)) > 1 || holds_layers(x), NA)
  objects <- objects[c(which(is_graph), which(is_table & !is_graph))]
  if (length(objects) == 0) {
    abort_file(
      "holds no graph, matrix or data frame.", "Look at it with {.fn load}.", input, "format"
    )
  }
  objects[[choose_part(names(objects), "object", input)]]
}
