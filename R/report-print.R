#' Print and summarise a fit
#'
#' `print()` gives one screen: the network, the number of clusters and why, their sizes, any
#' dispersed nodes, and a verdict. `summary()` adds tables of the coefficients, the clusters and the
#' values of `K`. In a knitted document, both come out as tables and paragraphs; call `print()`
#' there to get the console's form.
#'
#' @section Dispersed nodes:
#' A node is listed only if its probability of being dispersed is at least 0.8; see [mlpcm_prior()].
#' A fit with a fixed prior has no such probabilities, so up to 500 nodes they are computed when it
#' is shown.
#'
#' @section The verdict:
#' * Whether the model fits, by the rule of [check_fit()]. Up to 20 networks are simulated, or 100
#'   in a close case. Where more could change the answer, it gives none and points to `check_fit()`.
#' * For the clusters of [auto_mlpcm()], their stability, as in [cluster_levels()]. For the others,
#'   how many starts came near the map (their distances correlate with it above 0.9) and near the
#'   clusters (an adjusted Rand index above 0.8). Starts are short runs, so many fall short; what
#'   matters is whether more than one got there.
#' * How many nodes have no cluster with a probability of 0.8.
#' * Whether dispersion stands in for missing receiver effects: the fit misses how unequally the
#'   nodes receive, or dispersion and ties received have a rank correlation beyond 0.7.
#'
#' @param x,object A fit from [mlpcm()] or [lpcm()], or its summary.
#' @param ... Not used.
#' @param level Whole number: a row of [cluster_levels()]. `NULL` takes the fit's own clusters.
#' @param digits Whole number of significant digits to print.
#' @return `print()` returns `x` invisibly. `summary()` returns a list of class `summary.mlpcm_fit`
#'   with the data frames `coefficients`, `law` (parameters such as the size and the background),
#'   `groups` (see [cluster_profile()]), `clusters`,
#'   `dispersed`, `grid`, any `levels`, `layers`, and from [node_moves()] the largest jumps,
#'   `moves`, and `net_moves`; `effects`, the standard deviation of each kind of node effect; and
#'   its text.
#' @examples
#' fit <- mlpcm(bay_bikes, K = 4:6, seed = 1, control = mlpcm_control(starts = 1))
#' fit
#' summary(fit)
#' @export
print.mlpcm_fit <- function(x, ..., digits = 3) {
  warn_unused_dots(...)
  x <- as_fit(x)
  fit <- with_weighed(x)
  writeLines(c(
    heading_lines(x),
    if (x$d > 0) labelled("Sizes", sizes_text(x)),
    labelled("Dispersed", dispersed_text(fit)),
    choice_lines(x),
    move_lines(x),
    dispersed_lines(fit, digits),
    "",
    verdict_lines(x)
  ))
  invisible(x)
}

#' Describe the network, the model and the choice of K
#' @param fit List of class `mlpcm_fit`.
#' @return Character vector of lines.
#' @noRd
heading_lines <- function(fit) {
  label <- family_of(fit)$label
  title <- if (is.null(label)) "Poisson latent" else "Latent"
  if (fit$model == "mlpcm") title <- "Mixed latent"
  law <- law_estimates(fit)
  terms <- c(
    sprintf("%s effects", effect_kinds(fit, "tie")),
    shorten(vapply(fit$terms$covariates, `[[`, "", "name")),
    if (!is.null(law$background)) {
      paste0(
        "a background rate of ", format(exp(law$background), digits = 2),
        if (is_layered(fit)) " in the first layer"
      )
    }
  )
  c(
    if (fit$d == 0) {
      "Model of effects and covariates alone, with no map"
    } else {
      paste(title, "position cluster model in", count_of(fit$d, "dimension"))
    },
    labelled("Network", network_text(fit)),
    labelled("Cut off", strays_text(fit)),
    labelled("Layers", layers_text(fit)),
    labelled("Family", if (!is.null(label)) {
      toString(c(label, family_of(fit)$describe(law, coding_of(fit))))
    }),
    labelled("Terms", if (length(terms) > 0) toString(terms, width = 200)),
    labelled("Returns", reciprocity_text(fit)),
    if (fit$d > 0) labelled("Clusters", choice_text(fit))
  )
}

#' Put reciprocity into words
#' @inheritParams heading_lines
#' @return String, or `NULL`.
#' @noRd
reciprocity_text <- function(fit) {
  if (!has_reciprocity(fit)) {
    return(NULL)
  }
  logs <- c(law_estimates(fit)$reciprocity, reciprocity_interval(fit))
  percents <- paste0(with_decimals(100 * stats::plogis(logs), 0), "%")
  paste0(
    "Reciprocity: beyond what the map and the terms explain, a tie between equally active nodes ",
    "prompts a tie back with a probability of ", percents[1],
    sprintf(" (95%% interval %s to %s).", percents[2], percents[3])[length(logs) > 1],
    "."[length(logs) == 1]
  )
}

#' Describe the network
#' @inheritParams heading_lines
#' @return String.
#' @noRd
network_text <- function(fit) {
  weights <- fit$data$edges$weight
  sizes <- with_commas(lengths(matrix_sides(fit)))
  toString(c(
    if (has_two_modes(fit)) {
      paste(paste(sizes, collapse = " and "), "nodes in two modes")
    } else {
      count_of(length(fit$data$nodes), "node")
    },
    if (!is.null(fit[["placed"]])) paste(with_commas(length(fit$placed)), "of them placed later"),
    count_of(sum(!is.na(weights)), if (fit$data$directed) "edge" else "undirected edge"),
    if (family_of(fit)$sees_only_ties) {
      "read as binary"
    } else if (family_of(fit)$adds_up) {
      total <- sum(weights, na.rm = TRUE)
      is_plain <- total < 1e15 && (total == round(total) || total >= 1000)
      paste("total", family_of(fit)$noun, if (is_plain) with_commas(total) else signif(total, 4))
    } else if (any(weights < 0, na.rm = TRUE)) {
      paste(with_commas(sum(weights < 0, na.rm = TRUE)), "of them hostile")
    },
    if (!is.null(transform_note(fit))) "counts are log2 of the weights",
    if (anyNA(weights)) count_of(sum(is.na(weights)), "unobserved dyad")
  ))
}
