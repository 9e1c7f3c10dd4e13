# Adding new nodes, with their ties and covariates, to the network of a fit.

# All pairs of new nodes are listed.
MOST_PLACED <- 1000

#' Read the network that has the new nodes
#' @inheritParams place_nodes
#' @param call Environment of the function that the user called.
#' @return List from `build_network()`, which is directed only if the fit's network is.
#' @noRd
read_addition <- function(x, fit, call) {
  columns <- if (is_layered(fit) && "layer" %in% column_names(x)) list(layer = "layer")
  input <- network_input(call, as.list(columns))
  input[c("two_mode", "is_addition")] <- list(!is.null(fit$data$sides), TRUE)
  ties <- object_ties(x, input)
  if (ties$directed && !fit$data$directed) {
    # A symmetric matrix lists each pair twice.
    forward <- paste(ties$from, ties$to, ties$weight, ties[["layer"]])
    if (setequal(forward, paste(ties$to, ties$from, ties$weight, ties[["layer"]]))) {
      ties <- slice_ties(ties, which(ties$from <= ties$to))
    }
    ties$directed <- FALSE
  }
  data <- build_network(ties, NULL, "none", input)
  if (data$directed != fit$data$directed) {
    abort_as("network", c(
      "{.arg x} is undirected, but the fit's network is directed.",
      i = "Give each new tie a direction."
    ), call)
  }
  unknown <- setdiff(data$layers$names, fit$data$layers$names)
  if (length(unknown) > 0 || is.null(data$layers) == is_layered(fit)) {
    abort_as("layer", c(
      if (length(unknown) > 0) {
        "The fit has no layer {.val {unknown[1]}}."
      } else {
        "{.arg x} has no layers."
      },
      i = if (is_layered(fit)) {
        "Give each new tie one of {.val {fit$data$layers$names}}, in a column {.field layer}."
      }
    ), call)
  }
  data
}

#' Add new nodes and their ties to a network
#' @param data,addition Lists from `build_network()`.
#' @inheritParams read_addition
#' @return List like `data`, with the new nodes last.
#' @noRd
grow_data <- function(data, addition, call) {
  size <- length(data$nodes)
  added <- which(!addition$nodes %in% data$nodes)
  check_added(length(added), call)
  data$nodes <- c(data$nodes, addition$nodes[added])
  numbers <- match(addition$nodes, data$nodes)
  edges <- addition$edges
  edges[c("from", "to")] <- list(numbers[edges$from], numbers[edges$to])
  if (!is.null(data$layers)) {
    layers <- match(addition$layers$names, data$layers$names)
    edges$layer <- layers[edges$layer]
    data$layers$members[layers] <- Map(function(old, own) {
      sort(union(old, Filter(function(node) node > size, numbers[own])))
    }, data$layers$members[layers], addition$layers$members)
  }
  if (!is.null(data$sides)) {
    is_old <- numbers <= size
    is_reversed <- check_same_sides(
      addition$sides[is_old], data$sides[numbers[is_old]], addition$nodes[is_old], call
    )
    if (is_reversed) edges[c("from", "to")] <- edges[c("to", "from")]
    data$sides <- c(data$sides, addition$sides[added] != is_reversed)
  }
  if (!data$directed) {
    edges[c("from", "to")] <- list(pmin(edges$from, edges$to), pmax(edges$from, edges$to))
  }
  edges <- new_edges(edges, data, size, call)
  data$edges <- list2DF(sort_dyads(Map(c, data$edges, edges[names(data$edges)])))
  data$node_attributes <- Map(function(values, name) {
    own <- addition$node_attributes[[name]][added]
    if (is.null(own)) {
      values[seq_along(data$nodes)]
    } else {
      rbind(list2DF(list(v = values)), list2DF(list(v = own)))$v
    }
  }, data$node_attributes, names(data$node_attributes))
  if (!is.null(data$sides)) data$node_attributes$type <- data$sides
  replace(data, "edge_attributes", list(list()))
}

#' Refuse too few new nodes, or too many
#' @param count Integer.
#' @inheritParams read_addition
#' @return `NULL`, invisibly.
#' @noRd
check_added <- function(count, call) {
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
}

#' Compare the sides that two networks give the same nodes
#' @param given,fitted Logical vectors.
#' @param names Character vector. The nodes.
#' @inheritParams read_addition
#' @return Flag: are the sides the other way round?
#' @noRd
check_same_sides <- function(given, fitted, names, call) {
  is_reversed <- isTRUE(mean(given != fitted) > 0.5)
  odd <- which((given != fitted) != is_reversed)
  if (length(odd) > 0) {
    abort_as("two_mode", c(
      "{.arg x} puts {.val {names[odd[1]]}} on the other side than the fit does.",
      i = "Each tie must join the two sides, with each side in a column of its own."
    ), call)
  }
  is_reversed
}

#' Keep the edges of the new nodes
#' @param edges Data frame `from, to, weight` and any `layer`, by the numbers of `data`.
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
  is_absent <- is.na(find_cells(cells, ends, edges[["layer"]] %||% 1))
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
    is_comparable <- term$kind != "same" && is.null(fit$data$sides)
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
