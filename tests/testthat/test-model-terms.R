both <- c("sender", "receiver")
size <- 60
people <- withr::with_seed(1, data.frame(
  name = paste0("p", seq_len(size)), age = runif(size, 20, 60), team = rep(c("b", "a", "c"), 20)
))
dyadic <- withr::with_seed(
  2, matrix(rnorm(size^2), size, dimnames = list(people$name, people$name))
)
formula <- ~ same(team) + absdiff(age) + sender(age) + dyadic
coefficients <- c(0.6, -0.02, 0.015, 0.3)
truth <- three_clusters(size, nodes = people, covariates = formula, coefficients = coefficients)

test_that("coefficients come back on the user's scale", {
  fit <- quick_fit(truth$network, covariates = formula)
  expect_named(coef(fit), c("(Intercept)", "same(team)", "absdiff(age)", "sender(age)", "dyadic"))
  expect_lt(max(abs(coef(fit) / c(1.5, coefficients) - 1)), 0.3)
  expect_identical(tidy(fit)$estimate, unname(coef(fit)))
})

test_that("rescaling a covariate changes nothing else", {
  control <- one_start(tol = 1e-9)
  fit <- quick_fit(truth$network, covariates = list(z = dyadic), control = control)
  scaled <- quick_fit(truth$network, covariates = list(z = 1000 * dyadic + 50), control = control)
  slope <- coef(fit)[["z"]]
  expect_equal(coef(scaled), coef(fit) * c(1, 1e-3) - c(slope * 0.05, 0), tolerance = 1e-4)
  expect_equal(elbo(scaled), elbo(fit), tolerance = 1e-7)
  expect_equal(latent_positions(scaled), latent_positions(fit), tolerance = 1e-3)
})

test_that("a matrix is aligned by name, and keeps its direction", {
  fit <- function(z) quick_fit(truth$network, covariates = list(z = z))
  expect_identical(fit(dyadic[size:1, c(2:size, 1)]), fit(dyadic))
  expect_identical(fit(`diag<-`(dyadic, NA)), fit(dyadic))
  expect_gt(coef(fit(dyadic))[["z"]], 0.2)
  expect_lt(abs(coef(fit(t(dyadic)))[["z"]]), 0.1)
})

test_that("each term of a formula equals its matrix", {
  age <- people$age
  matrices <- list(
    "same(team)" = outer(people$team, people$team, `==`), "absdiff(age)" = dist(age),
    "sender(log(age))" = outer(log(age), 0 * age, `+`), "receiver(age)" = outer(0 * age, age, `+`)
  )
  control <- one_start(tol = 1e-9)
  expect_equal(
    coef(quick_fit(truth$network, covariates = reformulate(names(matrices)), control = control)),
    coef(quick_fit(truth$network, covariates = matrices, control = control)),
    tolerance = 1e-3
  )
  by_level <- quick_fit(truth$network, covariates = ~ receiver(team))
  expect_named(coef(by_level)[-1], c("receiver(team)b", "receiver(team)c"))
})

test_that("an offset has the coefficient 1", {
  exposure <- 5 + sin(seq_len(size))
  for (term in c("sender(exposure)", "exposure")) {
    offset <- reformulate(sprintf("offset(%s)", term))
    drawn <- simulate_lpcm(size, rbind(c(0, 0)), 4, -4, covariates = offset, seed = 1)
    fit <- quick_fit(drawn$network, K = 1, model = lpcm, covariates = offset)
    expect_equal(coef(fit), c("(Intercept)" = -4), tolerance = 0.03)
    free <- update(fit, covariates = ~ sender(exposure) + receiver(exposure))
    expect_lt(max(abs(coef(free)[-1] - c(1, term == "exposure"))), 0.1)
  }
})

test_that("node effects are recovered, and not mistaken for dispersion", {
  effects <- withr::with_seed(1, matrix(rnorm(200, sd = c(0.5, 1)), ncol = 2, byrow = TRUE))
  drawn <- three_clusters(100, sender_effects = effects[, 1], receiver_effects = effects[, 2])
  fit <- quick_fit(drawn$network, effects = both)
  expect_gt(min(diag(cor(augment(fit)[c("sender_effect", "receiver_effect")], effects))), 0.9)
  expect_equal(summary(fit)$effects, c(sender = 0.5, receiver = 1), tolerance = 0.2)
  expect_lt(max(overt_dispersion(fit)), 0.2)
  expect_gt(max(overt_dispersion(quick_fit(drawn$network))), 0.3)
})

test_that("an undirected network counts each pair once", {
  drawn <- simulate_lpcm(80, rbind(c(-1, 0), c(1, 0)), 6, 1, directed = FALSE, seed = 1)
  once <- quick_fit(drawn$network, K = 2, model = lpcm)
  twice <- quick_fit(count_matrix(drawn$network), K = 2, model = lpcm)
  expect_equal(coef(once)[[1]], 1, tolerance = 0.1)
  expect_equal(
    variational_parameters(once)$rho2 / variational_parameters(twice)$rho2, 2, tolerance = 0.01
  )
  expect_identical(
    results_of(quick_fit(drawn$network, K = 2)), results_of(
      quick_fit(count_matrix(drawn$network), K = 2)
    )
  )
  expect_true("node_effect" %in% names(augment(update(once, effects = both))))
})

test_that("the binary family recovers the intercept that the Poisson family cannot", {
  drawn <- simulate_lpcm(100, rbind(c(-1, 0), c(1, 0)), 4, 1, family = "binary", seed = 1)
  intercept <- function(...) coef(quick_fit(drawn$network, K = 2, model = lpcm, ...))[[1]]
  expect_equal(intercept(family = "binary"), 1, tolerance = 0.1)
  expect_lt(intercept(), 0.4)
})

test_that("PICL extends to the terms as documented", {
  prior <- paper_prior()
  fit <- fast_fit(
    truth$network,
    model = lpcm, prior = prior, effects = "sender", covariates = list(z = dyadic),
    family = "binary"
  )
  dyads <- dyad_table(fit)
  effects <- augment(fit)$sender_effect
  rest <- effects[dyads$i] + coef(fit)[["z"]] * dyadic[cbind(dyads$i, dyads$j)] - dyads$x2
  best <- function(density) {
    optimize(function(b) sum(density(exp(b + rest))), c(-5, 5), maximum = TRUE)
  }
  binary <- best(function(rate) ifelse(dyads$y > 0, log(-expm1(-rate)), -rate))$objective
  rest <- -dyads$x2
  poisson <- best(function(rate) dpois(dyads$y, rate, log = TRUE))$objective
  shape <- prior$effect_shape + size / 2
  integrated <- log(prior$effect_rate) + lgamma(shape) - size / 2 * log(2 * pi) -
    shape * log(prior$effect_rate + sum(effects^2) / 2)
  expect_equal(
    picl(fit), paper_picl(fit, prior) - poisson + binary + integrated - log(nrow(dyads)) / 2,
    tolerance = 1e-6
  )
})

test_that("unusable covariates are refused by name", {
  refuse <- function(covariates, pattern, x = truth$network) {
    error <- expect_error(lpcm(x, covariates = covariates), class = "mlpcm_error")
    expect_match(gsub("\\s+", " ", conditionMessage(error)), pattern, fixed = TRUE)
  }
  refuse(list(z = replace(dyadic, 2, NA)), "`z` is NA or infinite from \"p2\" to \"p1\"")
  refuse(~ sender(replace(age, 3, NaN)), "for the node \"p3\"")
  refuse(~ offset(sender(replace(age, 3, NA))), "for the node \"p3\"")
  refuse(~ same(replace(age, -1, NA)), "known for no dyad")
  refuse(list(`{z}` = 0 * dyadic + 2), "`{z}` is constant")
  refuse(~ same(name), "`same(name)` is constant")
  refuse(
    ~ sender(age) + same(team) + sender(2 * age),
    "`sender(2 * age)` is collinear with `sender(age)`."
  )
  refuse(~ dyadic + dyadic, "`dyadic` is given twice")
  refuse(list(dyadic), "needs a name")
  refuse(dyadic, "a named list")
  refuse(list(z = dyadic[-1, -1]), "`z` has no value for the node \"p1\"")
  refuse(y ~ same(team), "one-sided")
  refuse(~ same(tean), "age, name, team")
  refuse(~ sender(weights), "names no vertex attribute")
  refuse(~age, "must be a numeric matrix")
  refuse(~ sender(dyadic), "one value a node")
  refuse(~ same(team) * absdiff(age), "plain sum")
  refuse(~ absdiff(team), "same()")
  refuse(~ offset(sender(team)), "must be a number")
  refuse(~ offset(sender(age^2)), "logarithm")
  refuse(list(z = matrix(1:25, 5)), "not symmetric", igraph::make_ring(5))
})

test_that("collinearity is judged rightly without visiting every dyad", {
  rare <- replace(seq_len(2000), 900, 17)
  terms <- function(formula) {
    check_terms(NULL, formula, list(data = list(nodes = paste(1:2000), directed = TRUE)), NULL)
  }
  expect_length(terms(~ same(rare) + sender(rare) + receiver(rare) + absdiff(rare))$covariates, 4)
  expect_error(terms(~ same(rare > 9) + absdiff(rare > 9)), "collinear")
})

test_that("where an attribute is missing, a dyad takes the covariate's mean", {
  counts <- small_counts(12)
  team <- replace(rep(c("a", "b", "c"), 4), c(2, 7), NA)
  age <- replace(sqrt(1:12), 3, NA)
  filled <- function(x) {
    diag(x) <- NA
    replace(x + 0, is.na(x), mean(x, na.rm = TRUE))
  }
  expect_notice(
    lpcm(counts, K = 1, covariates = ~ same(team), seed = 1, control = one_start()),
    "message_covariate", "missing for 2 nodes"
  )
  fit <- quick_fit(counts, covariates = ~ same(team) + absdiff(age) + sender(team), model = lpcm)
  sends <- function(level) matrix(team == level, 12, 12)
  matrices <- lapply(filled, X = list(
    same = outer(team, team, `==`), gap = abs(outer(age, age, `-`)), b = sends("b"), c = sends("c")
  ))
  # The two differ only in the prior, which is scaled by the spread of the known values.
  plain <- quick_fit(counts, covariates = matrices, model = lpcm, init = fit)
  expect_equal(unname(coef(fit)), unname(coef(plain)), tolerance = 0.02)
  expect_equal(predict(fit), predict(plain), tolerance = 0.02)
  dyad <- data.frame(from = "2", to = "1")
  as_mean <- cbind(dyad, `same(team)` = matrices$same[2, 1])
  expect_equal(predict(fit, as_mean), predict(fit, dyad))
  expect_true(all(is.finite(confint(fit))))
})
