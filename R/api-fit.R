#' Fit a latent position cluster model to a network of counts
#'
#' `mlpcm()` fits the mixed latent position cluster model of Lu and Rastelli, in which each node
#' has one covert position and shows each sender an overt position scattered around it. `lpcm()`
#' fits the Poisson latent position cluster model, which has covert positions alone. Both use
#' variational Bayes. [mlpcm_glossary] states the models, and defines the terms.
#'
#' These two fit the model that the call spells out, which by default is the paper's. Real networks
#' mostly need more than that, so start with [auto_mlpcm()], which chooses the model for you.
#'
#' @section Choosing K:
#' The positions are first found with one cluster, and then refined for each `K`. Without a `K` the
#' search goes upward from 1, to at least 6, until three in a row have failed to beat the best.
#' [model_grid()] shows the criteria. Isolates and small components stay out of the clusters; see
#' [cluster_probabilities()]. [auto_mlpcm()] also chooses `d`, the family and the model. To do that
#' by hand, compare the [elbo()] of several fits, or use [cross_validate()].
#'
#' @section Families and the background:
#' A dyad's rate is `exp(effects + covariates) * (exp(intercept - distance^2) + exp(background))`,
#' and the family turns it into a distribution for what is observed.
#' * `"poisson"`: a count whose variance is its rate. This is the paper's.
#' * `"negbin"`: a negative binomial count, with variance `rate + rate^2 / size`. The size is
#'   estimated. Most real counts vary this much more than a Poisson's.
#' * `"binary"`: a tie is a Poisson count that was at least 1, so its probability is
#'   `1 - exp(-rate)`.
#' * `"amount"`: whether there is a tie, and its size, in any unit. See [mlpcm_families].
#' * `"ordinal"`: whether there is a tie, and its rating, which is hostile below 0.
#'
#' Without a background, a tie between distant nodes is all but impossible, so a few of them pull
#' whole clusters together. With one, they are put down to chance. [summary()][print.mlpcm_fit] and
#' [confint()][confint.mlpcm_fit] report the size and the background.
#'
#' @section Effects and covariates:
#' Both add to the log of each dyad's rate. Node effects are Gaussian, with a variance that is
#' learnt; without them, a busy node can only be explained by its position or its dispersion.
#'
#' A formula for `covariates` is a sum of these terms, where `x` is an expression in the vertex
#' attributes:
#' * `same(x)`: 1 if sender and receiver have the same `x`, else 0.
#' * `absdiff(x)`: the absolute difference between their values.
#' * `sender(x)`, `receiver(x)`: the value at one end. A factor or text gives a term for each level
#'   but the first.
#' * The name of an N x N matrix, or of a column of the edge table if that lists every pair, as in
#'   `~ log(distance) + border`.
#' * `offset(term)`: any of these, with its coefficient fixed at 1. `offset(x)` adds `x` at both
#'   ends.
#'
#' If a node's `x` is `NA`, its dyads take the term's mean, with a message.
#'
#' Rows of a matrix send, and its diagonal is ignored. It is matched to the nodes by its names, if
#' it has any. Every other cell needs a value, unless its dyad was not observed.
#'
#' @section Undirected networks:
#' `lpcm()` counts each pair of an undirected graph once, and gives each node a single effect.
#' `mlpcm()` needs senders and receivers, so it reads each tie as mutual. A symmetric matrix `x`
#' is read as directed. To make it an undirected graph, use
#' `igraph::graph_from_adjacency_matrix(x, "undirected", weighted = TRUE)`.
#'
#' @section Layers and time:
#' A network with layers, from [count_network()], gets one clustering for all of them. Each layer
#' has its own intercept, coefficients, effects and dispersions. A node's effects are drawn towards
#' each other, by as much as the data support. The size and the background's share of the rate are
#' common.
#' * `layers = "shared"` gives each node one position. Each layer multiplies all distances by its
#'   own *scale*: the higher that is, the more closely the layer follows the map.
#' * `layers = "drift"` gives each node a position in each period. From one period to the next it
#'   takes a small step or, rarely, a jump. The sizes of both and the rate of jumps are estimated,
#'   and a longer gap in time allows more of both. A node's cluster follows its position.
#'   [node_moves()] lists the jumps, and [predict()][predict.mlpcm_fit] forecasts.
#'
#' A covariate of pairs may change by layer: give an N x N x T array, a list with a matrix for each
#' layer, or a column of the edge table. A forecast takes the nearest layer's values.
#'
#' @section Two modes:
#' Both sides lie on one map. [auto_mlpcm()] divides them together. Here the clusters are fitted to
#' both or, if the evidence prefers that, to one side alone, as when senators form parties but their
#' bills spread evenly between them. The nodes of the other side then get the cluster that they lie
#' in.
#'
#' The first side sends and the second receives, so sender effects belong to the first, and receiver
#' effects and dispersions to the second. A covariate's matrix may have a row for each node of the
#' first side and a column for each of the second, and `sender(x)` or `receiver(x)` needs values on
#' its own side only.
#'
#' @param x A network: a matrix of weights whose rows send, a data frame of edges, a graph, or
#'   anything else that [count_network()] takes. An `NA` is a dyad that was not observed.
#' @param K The number of clusters: a whole number, a vector of them to choose among, or `NULL` to
#'   search.
#' @param d Whole number up to 10: the dimension of the latent space. 0 is the baseline with no map:
#'   effects and covariates alone, with no clusters, overt positions or background.
#' @param ... Must be empty: give the later arguments by name.
#' @param prior The result of [mlpcm_prior()] or [paper_prior()].
#' @param criterion String: what chooses `K`. `"evidence"` is a lower bound on the log marginal
#'   likelihood; see [mlpcm_glossary]. `"picl"` is the paper's partially integrated complete
#'   likelihood.
#' @param effects Character vector: any of `"sender"` and `"receiver"`.
#' @param covariates A named list of N x N matrices, or a one-sided formula.
#' @param family String: the distribution of what is observed, given its rate.
#' @param background Flag: add a rate that does not fall with distance?
#' @param init Where to start, in place of the usual starts: an N x `d` matrix of positions, or an
#'   earlier fit. Nodes are matched by name if there are names, and one that `init` lacks starts
#'   amid its partners. Positions that are over 100 times too far apart for the model are shrunk.
#' @param seed Whole number that makes the fit repeatable and leaves R's random stream as it was.
#'   With `NULL`, one is drawn from that stream, so that [set.seed()] works too.
#' @param control The result of [mlpcm_control()].
#' @param layers String, for a network with layers: `"shared"` for one map, or `"drift"` for
#'   positions that move. If it is given, `x` may be a data frame or a graph with a column `layer`.
#' @param reciprocity Flag: may a tie prompt its return? See [mlpcm_families].
#' @return The selected fit, of class `mlpcm_fit`, with the fits for the other values of `K`
#'   attached. Clusters are numbered by falling size, and positions are turned to their principal
#'   axes. It is a plain list that [saveRDS()] can store for later versions of the package. Among
#'   its elements are `K`, `d`, `converged`, `data`, `prior`, `control`, `seed` and
#'   `format_version`; read the results with [latent_positions()], [model_grid()],
#'   [augment()][augment.mlpcm_fit] and their kin.
#' @inherit mlpcm_glossary references
#' @examples
#' fit <- mlpcm(bay_bikes, K = 5, seed = 1)
#' fit
#' table(cluster_labels(fit)[bay_stations$name], bay_stations$city)
#'
#' # What is left once the size of each station and its city are known?
#' network <- count_network(bay_bikes, nodes = bay_stations, weight = "trips")
#' coef(lpcm(
#'   network,
#'   K = 1, effects = c("sender", "receiver"), covariates = ~ same(city),
#'   control = mlpcm_control(starts = 1)
#' ))
#' @export
mlpcm <- function(x, K = NULL, d = 2, ..., prior = mlpcm_prior(),
                  criterion = c("evidence", "picl"), effects = NULL, covariates = NULL,
                  family = c("poisson", "binary", "negbin", "amount", "ordinal"),
                  background = FALSE, init = NULL, seed = NULL, control = mlpcm_control(),
                  layers = c("shared", "drift"), reciprocity = FALSE) {
  check_no_dots(...)
  rlang::check_required(x)
  fit_model(
    "mlpcm", x, K, d, prior, criterion, effects, covariates, family, background, init, seed,
    control, layers, reciprocity,
    call = environment()
  )
}

#' @rdname mlpcm
#' @export
lpcm <- function(x, K = NULL, d = 2, ..., prior = mlpcm_prior(),
                 criterion = c("evidence", "picl"), effects = NULL, covariates = NULL,
                 family = c("poisson", "binary", "negbin", "amount", "ordinal"),
                 background = FALSE, init = NULL, seed = NULL, control = mlpcm_control(),
                 layers = c("shared", "drift"), reciprocity = FALSE) {
  check_no_dots(...)
  rlang::check_required(x)
  fit_model(
    "lpcm", x, K, d, prior, criterion, effects, covariates, family, background, init, seed,
    control, layers, reciprocity,
    call = environment()
  )
}

#' Check the arguments of a fit, and run its search
#' @param model String: `"mlpcm"` or `"lpcm"`.
#' @inheritParams mlpcm
#' @param by_tree Flag. Take the clusters from the tree, if the other arguments allow that?
#' @param call Environment of the function that the user called.
#' @return List of class `mlpcm_fit`.
#' @noRd
fit_model <- function(model, x, K, d, prior, criterion, effects, covariates, family, background,
                      init, seed, control, layers, reciprocity, call, by_tree = FALSE) {
  request <- new_request(
    model, x, K, d, prior, criterion, effects, covariates, family, background, layers, seed,
    control, call, reciprocity
  )
  init <- check_init(init, request, call)
  describe_reading(request)
  by_tree <- by_tree && is.null(init) && is_marginal(request) && request$criterion == "evidence"
  fit <- fit_request(request, init, call, open = if (by_tree) character())
  warn_unconverged(fit)
  warn_collapsed(fit)
  fit
}
