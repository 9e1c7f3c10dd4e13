# Which nodes are dispersed. docs/dispersion.md has the model and the reasons.
#
# groups  the learnt prior: the typical dispersions of the `ordinary` and of the `dispersed` nodes,
#         the `share` of the second, each node's `chances` of being one of them, by name, whether
#         it `is_wide`, as one that is fitted among them, and the `constant` that they add to the
#         bound

# The kernel of a dispersed node is wider by one of these factors, in variance.
WIDENINGS <- 2 + exp(seq(-2, 2.5, 0.5))
MOST_ROUNDS <- 4
DISPERSED_SHARES <- stats::plogis(seq(-7, 0, 0.35))

#' Learn the prior on the dispersions, and refit a map under it
#' @inheritParams walk_models
#' @param layout A solution with overt positions and one cluster.
#' @param least Number. It gives up if the bound is below this with one typical dispersion.
#' @return List of the `layout` and the `groups`. After a stop they are as far as they got.
#' @noRd
learn_dispersions <- function(search, layout, least = -Inf) {
  under <- function(groups) search_for(search, replace(search$request, "groups", list(groups)))
  groups <- first_groups(search$request)
  for (round in seq_len(MOST_ROUNDS)) {
    own <- under(groups)
    prior <- layout_prior(own)
    prior$overt_learnt <- !is_dispersed(own$request)[model_cells(own$request)$node]
    task <- list(
      prior = prior, rule = search$effort$rough, seed = 0L, K = 0, parameters = layout$parameters
    )
    layout <- run_or_stand(own, core_ascend, list(task), "Learning the dispersions")[[1]]
    groups <- settled_groups(own, prior, layout$parameters)
    found <- if (round > 1 || layout$elbo > least) {
      dispersed_groups(under(groups), layout$parameters)
    }
    if (is.null(found)) break
    has_moved <- (found$chances > 0.5) != groups$is_wide
    # A node that is in doubt may change sides for ever.
    is_settled <- all(abs(found$chances - groups$chances)[has_moved] < 0.25) &&
      abs(log((1 + 2 * found$ordinary) / (1 + 2 * groups$ordinary))) < 0.1
    if (is_settled || round == MOST_ROUNDS) {
      change <- mixture_gain(found, groups$is_wide) - prior$overt_constant
      layout$elbo <- layout$elbo + change
      groups[c("share", "chances", "constant")] <-
        list(found$share, found$chances, groups$constant + change)
      break
    }
    before <- under(groups)$request
    groups <- c(found[c("ordinary", "dispersed", "share", "chances")], list(
      is_wide = found$chances > 0.5, constant = mixture_gain(found, found$chances > 0.5)
    ))
    layout$parameters <- moved_to_groups(layout$parameters, before, under(groups)$request)
  }
  list(layout = layout, groups = groups)
}

#' Give what the bound gains if nodes may be in either group, where it holds each in one
#' @param found List from `dispersed_groups()`.
#' @param is_wide Logical vector: the nodes that it holds in the dispersed group.
#' @return Number.
#' @noRd
mixture_gain <- function(found, is_wide) {
  found$gain - sum(found$log_ratios[is_wide])
}

#' Fix the ordinary nodes' typical dispersion where a climb has left it
#' @inheritParams learn_dispersions
#' @param prior List from `core_prior()`, under which the core learns that dispersion.
#' @param parameters List, as the core gives it.
#' @return Groups, under which the bound is as high as it was.
#' @noRd
settled_groups <- function(search, prior, parameters) {
  request <- search$request
  is_counted <- prior$overt_learnt & !duplicated(dispersion_slots(request))
  shape <- mean(prior$a[is_counted])
  request$groups$ordinary <- (1 + shape * sum(is_counted)) / shape /
    (prior$overt_hyper_rate + sum((parameters$a / parameters$b)[is_counted]))
  bound <- function(prior) core_elbo(without_dyads(search$problem), prior, parameters)$value
  fixed <- layout_prior(list(request = request))
  replace(request$groups, "constant", request$groups$constant + bound(prior) - bound(fixed))
}

#' Move each dispersion as its prior has moved
#' @inheritParams settled_groups
#' @param from,to Lists from `new_request()`, with their groups.
#' @return `parameters`.
#' @noRd
moved_to_groups <- function(parameters, from, to) {
  before <- dispersion_priors(from)
  after <- dispersion_priors(to)
  has_moved <- before$a != after$a
  parameters$b <- parameters$b * after$b / before$b
  for (name in c("a", "b")) parameters[[name]][has_moved] <- after[[name]][has_moved]
  parameters
}

#' Weigh each node's evidence of being dispersed
#' @inheritParams settled_groups
#' @return List with the elements `ordinary, dispersed, share, chances` of groups; each node's
#'   `log_ratios` of its likelihood in the two; and the `gain` of two groups over one. It is `NULL`
#'   if the search is stopped.
#' @noRd
dispersed_groups <- function(search, parameters) {
  request <- search$request
  usual <- request[["groups"]]$ordinary %||% stats::median(parameters$b / parameters$a)
  curves <- dispersion_curves(search, parameters, usual)
  if (is.null(curves)) {
    return(NULL)
  }
  # Each node's likelihood, averaged over a gamma prior on its precision
  average <- function(shape, typical) {
    weights <- stats::dgamma(1 / curves$values, shape + 1, shape * typical)
    c(curves$likelihoods %*% (weights / sum(weights))) + 1e-300
  }
  # Beforehand about a tenth of the nodes are dispersed, and their kernel is three times as wide.
  priors <- outer(
    DISPERSED_SHARES * (1 - DISPERSED_SHARES)^9, stats::dnorm(log(WIDENINGS - 2))
  )
  levels <- usual * 2^seq(-2, 4, 0.25)
  fits <- lapply(levels, function(level) {
    ordinary <- average(stats::median(request$prior$a), level)
    typical <- (WIDENINGS * (1 + 2 * level) - 1) / 2
    ratios <- vapply(typical, average, ordinary, shape = DISPERSED_SHAPE) / ordinary
    logs <- t(vapply(DISPERSED_SHARES, function(share) {
      colSums(log1p(share * (ratios - 1)))
    }, typical)) + log(priors / sum(priors))
    weights <- exp(logs - max(logs))
    gain <- max(logs) + log(sum(weights))
    list(
      level = level, typical = typical, ratios = ratios, weights = weights / sum(weights),
      gain = gain, evidence = gain + sum(log(ordinary)) + log(level) - level / ORDINARY_MEAN
    )
  })
  best <- fits[[which.max(vapply(fits, `[[`, 0, "evidence"))]]
  chances <- Reduce(`+`, lapply(seq_along(DISPERSED_SHARES), function(at) {
    odds <- best$ratios * DISPERSED_SHARES[at] / (1 - DISPERSED_SHARES[at])
    c((1 - 1 / (1 + odds)) %*% best$weights[at, ])
  }))
  likeliest <- which.max(colSums(best$weights))
  list(
    ordinary = best$level, dispersed = best$typical[likeliest],
    share = sum(best$weights * DISPERSED_SHARES),
    chances = stats::setNames(chances, request$data$nodes),
    log_ratios = log(best$ratios[, likeliest]), gain = best$gain
  )
}

#' Give each node's likelihood of a range of dispersions
#' @inheritParams settled_groups
#' @param usual Number. The dispersion of most nodes.
#' @return List of the `values`, evenly spaced in their logs, and the `likelihoods`, with a row a
#'   node and the highest in each 1; or `NULL` if the search is stopped.
#' @noRd
dispersion_curves <- function(search, parameters, usual) {
  request <- sized <- search$request
  sized$terms$effects <- intersect(ROLES, c(request$terms$effects, "receiver"))
  start <- transfer_parameters(parameters, request, sized)
  blanks <- list(factor_mean = 0, factor_var = 0.1, law_logs = 0, link_logs = 0)
  for (name in names(blanks)) {
    start[[name]] <- replace(start[[name]], is.na(start[[name]]), blanks[[name]])
  }
  start$link_logs <- c(start$link_logs, numeric(length(link_priors(sized)$name)))
  # Logs of the kernel's width, in which a likelihood is smooth
  own <- log1p(2 * usual)
  widths <- c(unique(pmax(own - c(1, 0.4), own / 4)), own + c(0, 0.35, 0.8, 1.4, 2.1, 3))
  problem <- search_for(search, sized)$problem
  problem$tick <- function() should_stop(search$clock, "Finding the dispersed nodes")
  slopes <- if (!problem$tick()) {
    core_dispersion_profile(problem, layout_prior(list(request = sized)), start, expm1(widths) / 2)
  }
  if (length(slopes) == 0 || !all(is.finite(slopes))) {
    return(NULL)
  }
  nodes <- model_cells(request)$node[!duplicated(dispersion_slots(request))]
  slopes <- unname(rowsum(sweep(slopes, 2, -expm1(-widths), `/`), nodes))
  values <- exp(seq(log(usual / 12), log(expm1(max(widths)) / 2), length.out = 80))
  fine <- log1p(2 * values)
  # A spline through the slopes, and its integral, are both linear in them.
  integrals <- apply(diag(length(widths)), 1, function(unit) {
    heights <- stats::spline(widths, unit, method = "natural", xout = fine)$y
    cumsum(c(0, diff(fine) * (heights[-1] + heights[-length(fine)]) / 2))
  })
  logs <- tcrossprod(slopes, integrals)
  highest <- logs[cbind(seq_len(nrow(logs)), max.col(logs, ties.method = "first"))]
  list(values = values, likelihoods = exp(logs - highest))
}
