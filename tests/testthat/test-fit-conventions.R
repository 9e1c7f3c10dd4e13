attributed <- function() {
  nodes <- data.frame(name = as.character(1:18), side = c("a (b)", "c", "d"), age = sqrt(1:18))
  count_network(small_counts(), nodes = nodes)
}

test_that("formula() gives the covariates back, and update() changes them by a dot", {
  km <- outer(1:18, 1:18, `+`)
  plain <- quick_fit(attributed(), model = lpcm)
  expect_identical(formula(plain), ~1)
  fit <- update(plain, ~ . + sender(side) + log(km) + offset(age))
  expect_identical(formula(fit), ~ sender(side) + log(km) + offset(age))
  expect_identical(coef(update(plain, covariates = formula(fit))), coef(fit))

  expected <- coef(update(plain, covariates = ~ log(km) + absdiff(age)))
  rm(km)
  expect_identical(coef(update(fit, . ~ . - sender(side) - offset(age) + absdiff(age))), expected)
  expect_named(coef(update(fit, ~ same(side))), c("(Intercept)", "same(side)"))
  expect_notice(update(plain, ~ . - same(side)), "warning_covariate", "no `same(side)` to drop")
  expect_refusal(update(fit, ~., covariates = NULL), "argument", "given twice")
})

test_that("a matrix from a list keeps its name through a formula, however odd", {
  matrices <- list("road km" = outer(1:18, 1:18, `+`), "a + b" = outer(1:18, 1:18))
  fit <- quick_fit(attributed(), model = lpcm, covariates = matrices)
  expect_identical(formula(fit), ~ `road km` + `a + b`)
  expect_named(coef(update(fit, ~ . - `road km`)), c("(Intercept)", "a + b"))
})

test_that("tidy() exponentiates as broom does, and as.data.frame() has the nodes", {
  fit <- varied_fits()$lpcm
  table <- tidy(fit)
  scaled <- c("estimate", "conf.low", "conf.high")
  expect_equal(tidy(fit, exponentiate = TRUE), replace(table, scaled, exp(table[scaled])))
  expect_identical(expect_silent(as.data.frame(fit)), augment(fit))
  expect_identical(expect_silent(data.frame(fit)), augment(fit))
})

test_that("no method passes over an argument in silence", {
  fit <- varied_fits()$plain
  objects <- list(
    mlpcm_fit = fit, summary.mlpcm_fit = summary(fit), mlpcm_control = fit$control,
    mlpcm_prior = fit$prior, mlpcm_check = check_fit(fit, nsim = 20, seed = 1),
    mlpcm_cv = cross_validate(fit, folds = 2, seed = 1),
    mlpcm_draws = quiet_sample(fit, chains = 1, iter = 10, warmup = 20, seed = 1)
  )
  methods <- getNamespaceInfo("mlpcm", "S3methods")
  # knitr hands every method its own options.
  for (
    row in which(methods[, 2] %in% names(objects) & !methods[, 1] %in% c("knit_print", "anova"))
  ) {
    method <- get(paste(methods[row, 1:2], collapse = "."), asNamespace("mlpcm"))
    complaint <- tryCatch(
      capture.output(method(objects[[methods[[row, 2]]]], bananas = 1)),
      condition = conditionMessage
    )
    expect_match(complaint[1], "bananas", label = paste(methods[row, 1:2], collapse = "."))
  }
})

test_that("a fit says when its counts are logs of the weights", {
  network <- count_network(attributed(), transform = "log2")
  fit <- expect_notice(
    lpcm(network, K = 1, covariates = ~ same(side), seed = 1, control = one_start()),
    "message_transform", "number of doublings"
  )
  expect_match(printout(fit), "counts are log2 of the weights")
  expect_match(printout(summary(fit)), "number of doublings")
  expect_notice(tidy(fit, exponentiate = TRUE), "message_transform", "number of doublings")
  expect_match(printout(quick_fit(list(network, network), K = 1, model = lpcm)), "log2")
  expect_no_match(printout(quick_fit(count_network(network, weight = FALSE), K = 1)), "log2")
})

test_that("a name is suggested only if it is like the one typed", {
  states <- c("Chad", "Iran", "Korea, South", "United States", "Ukraine")
  suggested <- function(name) nearest_name(name, states) %||% "none"
  typed <- c("ukrane", "Irna", "Korea", "United States of America", "USA", "Peru", "", "x")
  expect_identical(
    vapply(typed, suggested, "", USE.NAMES = FALSE),
    c("Ukraine", "Iran", "Korea, South", "United States", rep("none", 4))
  )
  expect_refusal(mlpcm(small_counts(), bananas = 1), "argument", "The arguments are")
})

test_that("fits to compare get labels that tell them apart", {
  one <- quick_fit(small_counts(10), K = 1, model = lpcm)
  two <- update(one, K = 2)
  labels <- function(...) unique(do.call(cross_validate, list(..., folds = 2, seed = 1))$model)
  expect_identical(
    labels(one, two, update(one, d = 1)),
    c("lpcm, d = 2, K = 1", "lpcm, d = 2, K = 2", "lpcm, d = 1")
  )
  expect_identical(labels(one, one), paste("lpcm, d = 2, fit", 1:2))
})

test_that("maps that only overlap are aligned by name", {
  target <- rbind(a = c(0, 0), b = c(1, 0), c = c(0, 2), d = c(3, 3), e = c(-1, 4))
  moved <- 5 + target[c("e", "c", "b", "a"), 2:1]
  expect_equal(align_positions(moved, target[1:4, ]), target[rownames(moved), ])
  expect_refusal(align_positions(moved, target[c("a", "d"), ]), "argument", "share 1 node")
})

test_that("a start may lack some nodes and have others", {
  counts <- small_counts(30)
  whole <- quick_fit(counts)
  earlier <- rbind(latent_positions(whole)[27:1, ], gone = 9)
  fit <- expect_notice(mlpcm(counts, K = 3, init = earlier, seed = 1), "message_init", "lacks 3")
  expect_lt(procrustes_error(latent_positions(fit), latent_positions(whole)), 0.05)
  strangers <- `rownames<-`(earlier, paste0("x", 1:28))
  expect_refusal(mlpcm(counts, init = strangers), "argument", "share 0 nodes")
})

test_that("the call that repeats a chosen model has its covariates", {
  fit <- auto_mlpcm(attributed(), K = 1, d = 2, model = "lpcm", covariates = ~ same(side), seed = 1)
  expect_match(printout(fit), "covariates = ~same(side)", fixed = TRUE)
  expect_match(printout(summary(fit)), "beyond what the map explains")
})
