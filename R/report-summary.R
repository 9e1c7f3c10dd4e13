#' @rdname print.mlpcm_fit
#' @export
summary.mlpcm_fit <- function(object, ..., level = NULL) {
  warn_unused_dots(...)
  own <- with_weighed(as_fit(object))
  fit <- at_level(own, level, environment())
  response <- if (has_quick_intervals(fit)) new_response(fit, length(term_factors(fit)))
  parameters <- current(fit)$parameters
  if (!is.null(fit[["level"]]) && fit$d > 0) {
    parameters <- with_memberships(parameters, parameters$chances, place_weights(fit))
  }
  clusters <- data.frame(
    cluster = seq_len(fit$K), size = tabulate(cluster_labels(fit), fit$K), proportion = 1
  )
  if (fit$d > 0) {
    clusters$proportion <- parameters$delta / sum(parameters$delta)
    clusters[axis_names(fit$d)] <- as.data.frame(parameters$mu)
    clusters$sd <- sqrt(parameters$psi / parameters$xi)
  }
  ends <- vapply(law_names(fit), function(name) {
    unlist(summary_intervals(fit, list(kind = name), response))
  }, numeric(2))
  law <- data.frame(
    term = law_names(fit), estimate = as.double(law_estimates(fit)),
    conf.low = ends[1, ], conf.high = ends[2, ], row.names = NULL
  )
  net <- if (drifts(fit)) node_moves(fit, "net") else data.frame()
  structure(list(
    heading = c(heading_lines(fit), labelled("Dispersed", dispersed_text(fit)), choice_lines(own)),
    coefficients = coefficient_table(fit, c(0.025, 0.975), response),
    law = law,
    layers = layer_table(fit, response),
    moves = if (drifts(fit)) utils::head(node_moves(fit), 10) else data.frame(),
    net_moves = `rownames<-`(utils::head(net[net$lower > 0, ], 10), NULL),
    effects = effect_deviations(fit),
    clusters = clusters,
    dispersed = most_dispersed(fit, 10),
    grid = model_grid(own),
    levels = if (own$is_division && !is.null(own[["tree"]])) cluster_levels(fit),
    verdict = verdict_lines(fit, advise = FALSE),
    notes = c(
      character(), transform_note(fit),
      if (length(free_covariates(fit)) > 0 && fit$d > 0) MAP_NOTE
    ),
    groups = group_table(fit), meanings = law_table(fit)$meaning
  ), class = "summary.mlpcm_fit")
}

#' @rdname print.mlpcm_fit
#' @export
print.summary.mlpcm_fit <- function(x, ..., digits = 3) {
  warn_unused_dots(...)
  writeLines(x$heading)
  for (section in summary_sections(x)) {
    writeLines(c("", section$title))
    table <- section$table
    # Long text reads better from the left, and must not push a table into two parts.
    for (column in intersect(c("central", "traits"), names(table))) {
      text <- table[[column]]
      room <- max(getOption("width") - if (column == "central") 51 else 10, 20)
      text <- ifelse(nchar(text) > room, paste0(substr(text, 1, room - 3), "..."), text)
      text <- format(c(column, text))
      table[[column]] <- text[-1]
      names(table)[names(table) == column] <- text[1]
    }
    print(table, digits = digits, row.names = FALSE)
    writeLines(strwrap(section$note))
  }
  writeLines(c("", x$verdict))
  invisible(x)
}

MAP_NOTE <- paste(
  "A coefficient is the effect beyond what the map explains. If the map can stand in for a",
  "covariate, another d or K can change its coefficient by more than the interval shows."
)

#' List the tables of a summary
#' @param x List of class `summary.mlpcm_fit`.
#' @return List of lists `title, table, note`, without those whose table has no rows.
#' @noRd
summary_sections <- function(x) {
  section <- function(title, table, note = character()) {
    list(title = title, table = table, note = note)
  }
  grid <- x$grid
  grid[c("evidence", "picl")] <- lapply(grid[c("evidence", "picl")], with_decimals)
  is_biased <- any(x$coefficients$bias != 0)
  coefficients <- if (anyNA(x$coefficients$std.error)) {
    known <- intersect(c("term", "estimate", "component"), names(x$coefficients))
    section("Coefficients:", x$coefficients[known], c(
      x$notes, "The fit is large or unconverged, so only confint() computes its intervals."
    ))
  } else {
    section(
      paste0("Coefficients, with 95% intervals", if (is_biased) " around estimate - bias", ":"),
      x$coefficients[is_biased | names(x$coefficients) != "bias"], x$notes %||% character()
    )
  }
  by_scale <- if ("scale" %in% names(x$layers)) {
    ", of which those with a higher scale follow the map more"
  }
  meanings <- x[["meanings"]] %||% x$law$term
  has_few <- length(meanings) <= 2
  # Centres in more than three dimensions tell a reader nothing.
  has_centres <- "x1" %in% names(x$clusters) && !"x4" %in% names(x$clusters)
  Filter(function(section) NROW(section$table) > 0, c(group_sections(x[["groups"]]), list(
    coefficients,
    section(
      if (has_few) paste0("The ", paste(meanings, collapse = " and the "), ":") else "Parameters:",
      Filter(Negate(anyNA), x$law %||% data.frame()),
      if (has_few) character() else paste0(x$law$term, ": ", meanings, ".", collapse = " ")
    ),
    section(
      paste0("Layers", by_scale, ":"),
      Filter(function(column) !all(is.na(column)), x$layers %||% data.frame())
    ),
    section("Largest jumps, with 95% intervals:", x$moves),
    section("Largest moves from the first period to the last:", x$net_moves),
    section(
      "Node effects, by their standard deviation (sd):",
      data.frame(effect = names(x$effects), sd = unname(x$effects))
    ),
    section(
      "Clusters, with their centres and the spread (sd) of their members:",
      if (has_centres) x$clusters[names(x$clusters) != "size"]
    ),
    section("Most dispersed nodes:", x$dispersed),
    section("Levels of the tree, where a higher score is better:", x[["levels"]]),
    if (is.null(x[["levels"]])) {
      section("Numbers of clusters, where higher evidence is better:", grid)
    }
  )))
}

#' Give the 95% intervals of a summary
#' @inheritParams linearise
#' @param response Environment from `new_response()`, or `NULL` to leave the intervals out.
#' @return List of the numeric vectors `lower` and `upper`, which are then `NA`.
#' @noRd
summary_intervals <- function(fit, selection, response) {
  if (is.null(response)) {
    return(list(lower = NA_real_, upper = NA_real_))
  }
  calibrated_intervals(fit, selection, c(0.025, 0.975), response)[c("lower", "upper")]
}
