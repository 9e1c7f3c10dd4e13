rims_of <- function(fit, ...) {
  plot <- plot(fit, outlines = FALSE, labels = FALSE, ...)
  is_rim <- function(layer) inherits(layer$geom, c("GeomPolygon", "GeomLine"))
  expect_match(plot$labels$caption, "95% regions")
  expect_s3_class(ggplot2::ggplot_build(plot), "ggplot_built")
  Find(is_rim, plot$layers)$data
}

test_that("an ellipse is the 95% contour of the calibrated covariance", {
  fit <- varied_fits()$binary
  rim <- rims_of(fit, ellipses = "4", dims = c(3, 1))
  intervals <- confint(fit, "position", nodes = "4")[c(3, 1), ]
  covariance <- vcov(fit, "position", nodes = "4")[c(3, 1), c(3, 1)]
  squares <- mahalanobis(cbind(rim$.x, rim$.y), (intervals$lower + intervals$upper) / 2, covariance)
  expect_equal(squares, rep(qchisq(0.95, 2), 48))
  expect_setequal(rims_of(fit, ellipses = TRUE)$name, fit$data$nodes)
})

test_that("many ellipses are paler than few, so that their nodes show through", {
  fit <- two_group_fit(60)
  opacity <- function(ellipses) {
    layers <- plot(fit, outlines = FALSE, labels = FALSE, ellipses = ellipses)$layers
    Find(function(layer) inherits(layer$geom, "GeomPolygon"), layers)$aes_params$alpha
  }
  expect_lt(opacity(TRUE), opacity(c("1", "2")) / 2)
})

test_that("in one dimension it is the interval", {
  fit <- varied_fits()$mutual
  intervals <- confint(fit, "position")
  ends <- matrix(rims_of(fit, ellipses = TRUE)$.x, 2)
  expect_equal(apply(ends, 2, range), rbind(intervals$lower, intervals$upper))
})

test_that("ellipses that cannot be drawn are refused", {
  fit <- varied_fits()$plain
  expect_error(plot(fit, ellipses = 0.9), "TRUE or FALSE", class = "mlpcm_error_argument")
  expect_error(plot(fit, "trace", ellipses = TRUE), "not apply", class = "mlpcm_error_argument")
  expect_error(plot(oversized_fit(), ellipses = TRUE), "names", class = "mlpcm_error_size")
})
