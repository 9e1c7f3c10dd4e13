skip_if_not_installed("jsonlite")

test_that("random networks come back the same from each format, with layers and two modes", {
  withr::local_seed(22)
  kinds <- list(
    "weights", c("layers", "weights"), c("modes", "weights"), c("layers", "modes", "weights"),
    c("undirected", "weights"), c("layers", "undirected")
  )
  for (name in names(ROUND_TRIPS)) {
    format <- ROUND_TRIPS[[name]]
    for (has in rep(lapply(kinds, intersect, format$has), 2)) {
      x <- random_network(has)
      if (isTRUE(format$is_numbered)) {
        numbers <- seq_along(x$names)
        x$names <- as.character(numbers)
        if (x$first > 0) x$names <- ifelse(numbers > x$first, "column", "row")
        if (x$first > 0) x$names <- paste0(x$names, numbers - x$first * (numbers > x$first))
      }
      path <- withr::local_tempfile(fileext = format$extension %||% "")
      writeBin(round_trip_bytes(x, format), path)
      graph <- suppressMessages(read_network(
        path,
        layer = if (x$is_layered) format$layer,
        two_mode = if (x$first > 0) format$two_mode %||% NA else NA
      ))
      spell <- function(from, to, weight, layer) {
        if (!x$directed) from <- paste(pmin(from, to), pmax(from, to))
        sort(paste(from, if (x$directed) to, weight, if (x$is_layered) layer))
      }
      found <- igraph::as_data_frame(graph)
      edges <- x$edges
      expect_identical(
        list(
          spell(found$from, found$to, found$weight, found$layer), sort(node_names(graph)),
          igraph::is_directed(graph), sort(node_names(graph)[node_sides(graph) %in% TRUE])
        ),
        list(
          spell(x$names[edges$from], x$names[edges$to], edges$weight, edges$layer), sort(x$names),
          x$directed, sort(x$names[x$first > 0 & seq_along(x$names) > x$first])
        ),
        label = paste(name, "with", toString(has))
      )
    }
  }
})
