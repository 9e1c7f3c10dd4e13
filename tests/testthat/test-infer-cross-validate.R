test_that("a fold's score is that of a fresh fit with those dyads missing", {
  fit <- varied_fits()$terms
  scores <- cross_validate(fit, folds = 3, seed = 4)
  held <- draw_folds(canonical_request(fit)$data, 3, 4, NULL)[[2]]
  counts <- replace(observed_matrix(fit), cbind(held$from, held$to), NA)
  refit <- update(fit, x = counts)
  expect_equal(scores$log_score[2], mean(predict(refit, held, "log_density")))
  expect_identical(scores$plain_log_score, scores$log_score)
  expect_identical(summary(scores, widen = FALSE), summary(scores))
  chances <- split(predict(refit, held, "probability"), held$weight > 0)
  expect_equal(scores$auc[2], mean(outer(chances$`TRUE`, chances$`FALSE`, `>`)))
})

test_that("nothing leaks from the held-out counts, or from the given fit's results", {
  fit <- varied_fits()$plain
  request <- fold_request(fit)
  held <- draw_folds(request$data, 3, 1, NULL)[[1]]
  counts <- replace(observed_matrix(fit), cbind(held$from, held$to), 50)
  altered <- fold_request(update(fit, x = counts))
  expect_identical(draw_folds(altered$data, 3, 1, NULL)[[1]][1:2], held[1:2])
  expect_identical(fit_without(altered, held, 1L, NULL), fit_without(request, held, 1L, NULL))
})

test_that("it finds the true dimension and the true model", {
  gamma <- rep(c(0.5, 10), c(10, 30))
  truth <- simulate_mlpcm(40, rbind(c(0, 0)), tau = 1, gamma = gamma, beta = 2.5, seed = 1)
  plane <- mlpcm(truth$network, K = 1, seed = 1, control = mlpcm_control(starts = 2))
  scores <- cross_validate(
    line = update(plane, d = 1), fit = plane, update(plane, model = "lpcm"),
    folds = 4, seed = 1
  )
  expect_identical(unique(scores$model), c("plane", "line", "lpcm, d = 2"))
  table <- summary(scores)
  # Without overt positions the law is far too narrow here, and loses even to the baseline.
  expect_identical(table$model, c("plane", "line", "baseline", "lpcm, d = 2"))
  expect_output(print(scores), "come from `plane`.*choose `plane`")

  differences <- with(scores, log_score[model == "line"] - log_score[model == "plane"])
  line <- table[table$model == "line", ]
  expect_equal(line$difference, mean(differences))
  expect_equal(line$difference_se, t.test(differences)$stderr)
  expect_output(print(scores[1, c("fold", "auc")]), "fold +auc")
})

test_that("it compares the families of counts, and finds the true one", {
  law <- list(family = "negbin", size = 0.5)
  noisy <- law_fit(law, law_truth(law, 30, beta = 3)$network, lpcm)
  scores <- cross_validate(noisy, plain = update(noisy, family = "poisson"), folds = 3, seed = 1)
  expect_identical(summary(scores)$model[1], "noisy")
})

test_that("the choice is the simplest fit within one standard error of the best", {
  chosen <- function(lead) {
    scores <- data.frame(
      model = rep(c("large", "small"), each = 4), fold = 1:4, parameters = rep(c(9, 5), each = 4),
      log_score = c(-1:-4 + lead + c(0.1, -0.1), -1:-4),
      auc = 0.5, baseline_log_score = -9, baseline_auc = 0.5
    )
    table <- summary(structure(scores, class = c("mlpcm_cv", "data.frame")))
    table$model[table$chosen]
  }
  # The standard error of the difference is 0.058.
  expect_identical(vapply(c(-1, 0.05, 0.07), chosen, ""), c("small", "small", "large"))
})

test_that("every kind of fit is scored, the same whatever the order of its nodes", {
  network <- two_groups(30)$network
  pairs <- as_pairs(network)
  for (case in list(list(network, family = "binary"), list(pairs))) {
    fit <- suppressMessages(do.call(mlpcm, c(case, list(K = 2, seed = 1, control = one_start()))))
    scores <- cross_validate(fit, update(fit, model = "lpcm"), folds = 3, seed = 1) |>
      suppressMessages()
    expect_true(all(scores$log_score > scores$baseline_log_score & scores$auc > 0.7))
  }
  fit <- two_group_fit(12)
  scores <- cross_validate(fit, update(fit, x = observed_matrix(fit)[12:1, 12:1]), folds = 2)
  expect_identical(scores$log_score[1:2], scores$log_score[3:4])
  paper <- two_group_fit(12, control = mlpcm_control(method = "paper", tol = 0.1))
  expect_true(all(is.finite(cross_validate(paper, folds = 2, seed = 1)$log_score)))
})

test_that("awkward fits are scored without NaN", {
  for (fit in awkward_fits()[-1]) {
    scores <- suppressWarnings(cross_validate(fit, folds = 2, seed = 1))
    expect_true(all(is.finite(scores$log_score) & is.finite(scores$baseline_log_score)))
    expect_false(any(is.nan(c(scores$auc, summary(scores)$auc))))
  }
  expect_error(cross_validate(awkward_fits()$one_edge), "1 edge", class = "mlpcm_error_network")
})

test_that("futures give what a sequential run gives", {
  fit <- two_group_fit(15)
  expected <- cross_validate(fit, folds = 3, seed = 1)
  expect_identical(with_two_workers(cross_validate(fit, folds = 3, seed = 1)), expected)
})

test_that("comparisons that make no sense are refused", {
  fits <- varied_fits()
  refuses <- function(code, words) expect_error(code, words, class = "mlpcm_error_argument")
  refuses(cross_validate(fits$plain, fold = 3), "Did you mean `folds`")
  refuses(cross_validate(fits$plain, 3), "by name")
  refuses(cross_validate(fits$plain, folds = 1), "folds")
  refuses(cross_validate(fits$plain, folds = 100), "only 87 observed dyads")
  refuses(cross_validate(fits$plain, fits$binary), "their\\s+family")
  refuses(cross_validate(fits$plain, `{a}` = fits$pairs), "\\{a\\}.*their\\s+network")
  expect_error(
    values_or_abort(list(1, simpleError("{lost}")), "fold", NULL), "\\{lost\\}",
    class = "mlpcm_error_task"
  )
  fits$plain$control$max_iter <- 1L
  expect_warning(cross_validate(fits$plain), "5 of 5", class = "mlpcm_warning_convergence")
})

test_that("every fit may be given by a name", {
  plane <- two_group_fit(12)
  line <- update(plane, d = 1)
  expect_identical(
    cross_validate(plane = plane, line = line, folds = 2, seed = 1),
    cross_validate(plane, line, folds = 2, seed = 1)
  )
  expect_error(cross_validate(plane = plane, nfolds = 2), "folds", class = "mlpcm_error_argument")
})
