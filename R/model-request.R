# A request is a fit before its search: the checked arguments of mlpcm() or lpcm().

REQUEST_FIELDS <- c(
  "model", "family", "background", "d", "requested_k", "criterion", "data", "terms", "prior",
  "control", "approximate", "seed", "layers", "clustered", "reciprocity", "codings"
)

#' Check the arguments of a fit
#' @inheritParams fit_model
#' @return List with the elements `REQUEST_FIELDS`.
#' @noRd
new_request <- function(model, x, K, d, prior, criterion, effects, covariates, family, background,
                        layers, seed, control, call, reciprocity = FALSE) {
  request <- list(
    model = model,
    clustered = "both",
    family = check_choice(family, names(FAMILIES), call = call),
    background = check_flag(background, call = call),
    reciprocity = check_flag(reciprocity, call = call),
    d = check_number(d, 0, 10, whole = TRUE, call = call),
    requested_k = if (!is.null(K)) sort(unique(c(check_numbers(K, 1, whole = TRUE, call = call)))),
    criterion = check_choice(criterion, c("evidence", "picl"), call = call),
    control = check_control(control, call),
    data = model_data(x, layers, call)
  )
  request$layers <- check_layers(layers, request$data, call)
  lacking <- beyond_paper_elbo(request)
  if (!is_marginal(request) && length(lacking) > 0) {
    abort_as("argument", c(
      "{.code method = \"{request$control$method}\"} maximises the paper's ELBO, which does not
       cover {.code {lacking}}.",
      i = "Use the default, {.code control = mlpcm_control(method = \"marginal\")}."
    ), call)
  }
  size <- length(request$data$nodes)
  if (all(is.na(request$data$edges$weight))) {
    abort_as("network", c(
      "{.arg x} has no edges, so there is nothing to fit.",
      i = "At least one weight between two different nodes must not be 0."
    ), call)
  }
  check_family(request, call)
  check_reciprocity(request, call)
  request$codings <- network_codings(request$data)
  if (request$d == 0) request <- without_map(request, call)
  if (request$d >= size) {
    abort_as("argument", c(
      "{.arg d} is {request$d}, but must be less than the number of nodes, {size}.",
      i = "Choose a {.arg d} of at most {size - 1}."
    ), call)
  }
  if (any(request$requested_k > size)) {
    abort_as("argument", c(
      "{.arg K} asks for {max(request$requested_k)} clusters, but the network has {size} nodes.",
      i = "Choose a smaller {.arg K}, or leave it out to have it chosen."
    ), call)
  }
  request$prior <- check_prior(prior, request$data$nodes, call)
  if (learns_dispersions(request) && !is_marginal(request)) {
    abort_as("argument", c(
      "{.code method = \"{request$control$method}\"} cannot learn the prior on the dispersions.",
      i = "Use the default method, or {.code mlpcm_prior(dispersion = \"fixed\")}."
    ), call)
  }
  request$terms <- check_terms(effects, covariates, request, call)
  if (request$control$method == "paper") check_paper_request(request, call)
  request$approximate <- choose_pass(request, call)
  request$seed <- check_seed(seed, call)
  request
}

#' Settle a model that has no map
#' @inheritParams choose_pass
#' @return `request`, without the overt positions, the background and the clusters of a map.
#' @noRd
without_map <- function(request, call) {
  if (!1 %in% (request$requested_k %||% 1)) {
    abort_as("argument", c(
      "With {.code d = 0} there is no map, and so there are no clusters.",
      i = "Leave {.arg K} out, or give {.code K = 1}."
    ), call)
  }
  replace(request, c("model", "background", "requested_k"), list("lpcm", FALSE, 1L))
}

#' List what a model has that the paper's ELBO does not cover
#' @param request List with the elements `family`, `background` and `data` of a request.
#' @return Character vector of arguments, as the user would write them.
#' @noRd
beyond_paper_elbo <- function(request) {
  c(
    if (!family_of(request)$in_paper_elbo) sprintf("family = \"%s\"", request$family),
    if (request$background) "background = TRUE",
    if (has_reciprocity(request)) "reciprocity = TRUE",
    if (request$d == 0) "d = 0",
    if (drifts(request) || shares_map(request)) sprintf("layers = \"%s\"", request$layers),
    if (has_two_modes(request)) "two_mode = TRUE"
  )
}

# Above this many nodes the near-linear pass is the quicker one.
APPROXIMATE_ABOVE <- 2500
# Above this many, exact passes take hours, and so run only when asked for.
EXACT_LIMIT <- 20000

#' Choose between the exact and the near-linear pass
#' @param request List with the elements `data`, `d`, `terms` and `control` of a request.
#' @param call Environment of the function that the user called.
#' @return Flag: is the pass approximate?
#' @noRd
choose_pass <- function(request, call) {
  obstacles <- switch(request$control$method,
    paper = "`method = \"paper\"`",
    fast = sprintf("%s and `method = \"fast\"`", utils::head(beyond_lattice(request), 1))
  )
  wanted <- request$control$approximate
  size <- round(pass_size(request, max))
  if (isTRUE(wanted) && length(obstacles) > 0) {
    abort_as("argument", c(
      "{.code approximate = TRUE} does not work with {obstacles}.",
      i = "Leave {.arg method} out, or {.arg approximate}."
    ), call)
  }
  if (is.na(wanted) && length(obstacles) > 0 && size > EXACT_LIMIT) {
    abort_as("size", c(
      "With {obstacles}, every pass must visit all dyads. That has a limit of
       {with_commas(EXACT_LIMIT)} nodes, and this network has {with_commas(size)}.",
      i = "Leave {.arg method} out, or lift the limit with
           {.code mlpcm_control(approximate = FALSE)}."
    ), call)
  }
  if (is.na(wanted)) size > APPROXIMATE_ABOVE && length(obstacles) == 0 else wanted
}

#' List what a model has that keeps a lattice from summing its mean rates
#' @inheritParams choose_pass
#' @return Character vector of phrases.
#' @noRd
beyond_lattice <- function(request) {
  dyadic <- Filter(function(term) !term$kind %in% c("sender", "receiver"), request$terms$covariates)
  c(
    if (request$d > 3) "`d` above 3",
    if (length(dyadic) > 0) sprintf("the covariate `%s`", dyadic[[1]]$name)
  )
}

#' Tell the user where the model reads the network in a way that might surprise
#' @param request List from `new_request()`.
#' @return `NULL`, invisibly.
#' @noRd
describe_reading <- function(request) {
  if (!request$data$directed && request$model == "mlpcm") {
    inform_as("undirected", c(
      "The network is undirected, so each tie is read as mutual.",
      i = "{.fn lpcm} counts each pair once."
    ))
  }
  note <- transform_note(request)
  if (!is.null(note) && length(free_covariates(request)) > 0) inform_as("transform", "{note}")
  has_counts <- any(request$data$edges$weight != 1, na.rm = TRUE)
  sees_only_ties <- family_of(request)$sees_only_ties
  if (sees_only_ties && has_counts) {
    inform_as("binary", "Under the binary family, every positive count is read as one tie.")
  } else if (!sees_only_ties && !has_counts) {
    inform_as("binary", c(
      "Every count is 0 or 1.",
      i = "If the network only records whether a tie exists, use {.code family = \"binary\"}."
    ))
  }
}

PAPER_LIMIT <- 1000

#' Refuse what the paper's method cannot do
#' @param request List from `new_request()`.
#' @param call Environment of the function that the user called.
#' @return `NULL`, invisibly.
#' @noRd
check_paper_request <- function(request, call) {
  remedy <- c(i = "Use the default, {.code method = \"marginal\"}.")
  size <- length(request$data$nodes)
  if (size > PAPER_LIMIT) {
    abort_as("size", c(
      "{.code method = \"paper\"} stores every overt position, and so has a limit of
       {with_commas(PAPER_LIMIT)} nodes. This network has {with_commas(size)}.", remedy
    ), call)
  }
  extensions <- c(
    "`effects`" = length(request$terms$effects) > 0,
    "`covariates`" = length(request$terms$covariates) > 0,
    stats::setNames(request$family != "poisson", sprintf("`family = \"%s\"`", request$family)),
    "undirected networks" = !request$data$directed
  )
  if (any(extensions)) {
    abort_as("argument", c(
      "{.code method = \"paper\"} fits the paper's own models, which do not cover
       {names(which(extensions))}.", remedy
    ), call)
  }
}

#' Say what the coefficients mean, if the weights were transformed
#' @inheritParams has_quick_intervals
#' @return String, or `NULL`.
#' @noRd
transform_note <- function(fit) {
  if (identical(fit$data$transform, "log2") && !family_of(fit)$sees_only_ties) {
    paste(
      "The counts are log2 of the weights. So exp(coefficient) multiplies the number of doublings",
      "in a weight, and not the weight itself."
    )
  }
}
