# Adding new nodes, with their ties and covariates, to the network of a fit.

# All pairs of new nodes are listed.
MOST_PLACED <- 1000

#' Read the network that has the new nodes
#' @inheritParams place_nodes
#' @param call Environment of the function that the user called.
#' @return List from `build_network()`, which is directed only if the fit's network is.
#' @noRd
read_addition <- function(x, fit, transform, call) {
  layers <- layer_names(fit)
  columns <- if (length(layers) > 0 && "layer" %in% column_names(x)) list(layer = "layer")
  input <- network_input(call, as.list(columns))
  input[c("two_mode", "is_addition")] <- list(has_two_modes(fit), TRUE)
  ties <- object_ties(x, input)
  if (ties$directed && !fit$data$directed) {
    # A symmetric matrix lists each pair twice.
    forward <- paste(ties$from, ties$to, ties$weight, ties[["layer"]])
    if (setequal(forward, paste(ties$to, ties$from, ties$weight, ties[["layer"]]))) {
      ties <- slice_ties(ties, which(ties$from <= ties$to))
    }
    ties$directed <- FALSE
  }
  data <- build_network(ties, NULL, addition_transform(transform, ties, fit, call), input)
  if (data$directed != fit$data$directed) {
    abort_as("network", c(
      "{.arg x} is undirected, but the fit's network is directed.",
      i = "Give each new tie a direction."
    ), call)
  }
  unknown <- setdiff(layer_names(list(data = data)) %||% NA, layers %||% NA)
  if (length(unknown) > 0) {
    abort_as("layer", c(
      if (is.na(unknown[1])) "{.arg x} has no layers.",
      if (!is.na(unknown[1])) "The fit has no layer {.val {unknown[1]}}.",
      i = if (length(layers) > 0) {
        "Give each new tie one of {.val {layers}}, in a column {.field layer}."
      }
    ), call)
  }
  data
}

#' Choose the transform that puts new ties on the scale of the old ones
#' @inheritParams read_addition
#' @param ties List from `new_ties()`.
#' @return String, as in `count_network()`.
#' @noRd
addition_transform <- function(transform, ties, fit, call) {
  if (!is.null(transform)) {
    return(check_choice(transform, TRANSFORMS, call = call))
  }
  wanted <- fit$data$transform
  if (is.null(ties[["transform"]]) && !is.null(wanted)) {
    inform_as("transform", c(
      "The weights in {.arg x} get {.code transform = \"{wanted}\"}, as those of the fit did.",
      i = "If they have had it already, give {.code transform = \"none\"}."
    ))
    return(wanted)
  }
  if (is.null(wanted) && !is.null(ties[["transform"]]) && !family_of(fit)$sees_only_ties) {
    warn_as("transform", c(
      "{.arg x} was made with {.code transform = \"{ties$transform}\"}, but the fit's network was
       not.",
      i = "Give the raw weights or, if both are on one scale, {.code transform = \"none\"}."
    ))
  }
  "none"
}

#' Add new nodes and their ties to a network
#' @param data,addition Lists from `build_network()`.
#' @inheritParams read_addition
#' @return List like `data`, with the new nodes last.
#' @noRd
grow_data <- function(data, addition, call) {
  old <- list(data = data)
  new <- list(data = addition)
  size <- length(data$nodes)
  added <- which(!addition$nodes %in% data$nodes)
  count <- length(added)
  if (count == 0) {
    abort_as("nodes", c(
      "{.arg x} has no new nodes: the fit has all of its names.",
      i = "Give the new nodes names of their own."
    ), call)
  }
  if (count > MOST_PLACED) {
    abort_as("size", c(
      "{.arg x} has {with_commas(count)} new nodes. The limit is {with_commas(MOST_PLACED)}.",
      i = "Place them in batches, or fit the whole network."
    ), call)
  }
  numbers <- match(addition$nodes, c(data$nodes, addition$nodes[added]))
  layers <- match(layer_names(new) %||% NA, layer_names(old) %||% NA)
  members <- vector("list", length(layer_members(old)))
  members[layers] <- lapply(layer_members(new), function(own) numbers[intersect(own, added)])
  sends <- has_role(new, "sender")
  is_across <- sends[-added] != has_role(old, "sender", numbers[-added])
  is_reversed <- isTRUE(mean(is_across) > 0.5)
  odd <- addition$nodes[-added][is_across != is_reversed]
  if (length(odd) > 0) {
    abort_as("two_mode", c(
      "{.arg x} puts {.val {odd[1]}} on the other side than the fit does.",
      i = "Each tie must join the two sides, with each side in a column of its own."
    ), call)
  }
  data <- data_with_nodes(
    data, addition$nodes[added], sends[added] != is_reversed, members,
    lapply(addition$node_attributes, `[`, added)
  )
  edges <- list2DF(with_layers(addition$edges))
  ends <- list(numbers[edges$from], numbers[edges$to])
  if (is_reversed) ends <- rev(ends)
  if (!data$directed) ends <- list(do.call(pmin, ends), do.call(pmax, ends))
  edges[c("from", "to", "layer")] <- c(ends, list(layers[edges$layer]))
  edges <- new_edges(edges, data, size, call)
  data$edges <- list2DF(sort_dyads(Map(c, data$edges, edges[names(data$edges)])))
  replace(data, "edge_attributes", list(list()))
}

#' Keep the edges of the new nodes
#' @param edges Data frame `from, to, weight` and `layer`, by the numbers of `data`.
#' @param data List like that from `build_network()`, with the new nodes but the old edges.
#' @param size Integer. The number of old nodes.
#' @inheritParams read_addition
#' @return `edges`.
#' @noRd
new_edges <- function(edges, data, size, call) {
  is_old <- pmax(edges$from, edges$to) <= size
  if (any(is_old)) {
    keys <- function(edges) dyad_keys(edges, length(data$nodes))
    known <- data$edges$weight[match(keys(edges[is_old, ]), keys(data$edges))]
    changed <- sum(!is.na(edges$weight[is_old]) & (is.na(known) | known != edges$weight[is_old]))
    if (changed > 0) {
      inform_as(
        "placed", "Left out {changed} tie{?s} between old nodes that the fit does not have."
      )
    }
  }
  edges <- edges[!is_old, ]
  cells <- model_cells(list(data = data))
  ends <- c(edges$from, edges$to)
  is_absent <- is.na(find_cells(cells, ends, edges$layer))
  absent <- ends[is_absent & !is.na(edges$weight)]
  if (length(absent) > 0) {
    abort_as("layer", c(
      "{.val {data$nodes[absent[1]]}} has a new tie in a layer that it is absent from in the fit.",
      i = "Remove that tie, or fit the whole network."
    ), call)
  }
  isolates <- setdiff(seq_along(data$nodes)[-seq_len(size)], ends[!is.na(edges$weight)])
  if (length(isolates) > 0) {
    inform_as("placed", "{.val {data$nodes[isolates]}} {?has/have} no ties, which leaves little to
                         place {?it/them} by.")
  }
  edges[rowSums(matrix(is_absent, ncol = 2)) == 0, ]
}

#' Give the covariates of a fit values for its new nodes
#' @inheritParams place_nodes
#' @param grown `fit`, with the new `data`.
#' @inheritParams read_addition
#' @return List of covariates, centred and scaled as in `fit`.
#' @noRd
grow_covariates <- function(covariates, fit, grown, call) {
  names_of <- function(terms) vapply(terms, `[[`, "", "name")
  fitted <- fit$terms$covariates
  given <- read_covariates(covariates, grown, call)
  if (!setequal(names_of(given), names_of(fitted))) {
    abort_as("covariate", c(
      "{.arg covariates} must be those of the fit, which has
       {if (length(fitted) == 0) 'none' else toString(names_of(fitted))}.",
      i = "Give the same formula, or the same matrices with the new nodes added."
    ), call)
  }
  old <- seq_along(fit$data$nodes)
  Map(function(term, new) {
    # Categories may be numbered anew, and the cells within a side hold no data.
    is_comparable <- term$kind != "same" && !has_two_modes(fit)
    if (is_comparable && !isTRUE(all.equal(covariate_among(new, old)$values, term$values))) {
      abort_covariate(
        term$name, "has other values for the old nodes than in the fit.",
        "Give them as they were; a term such as scale(x) changes with the nodes.", call
      )
    }
    term$values <- new$values
    replace(term, "range", list((dyad_moments(new)$range - term$centre) / term$scale))
  }, fitted, given[match(names_of(fitted), names_of(given))])
}
