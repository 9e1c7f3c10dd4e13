# The paper's formulas in plain R, from a fit's public results alone.

dyad_table <- function(fit) {
  q <- variational_parameters(fit)
  overt <- overt_positions(fit)
  nodes <- rownames(q$U)
  counts <- count_matrix(igraph::as.igraph(fit))
  dyads <- data.frame(i = match(overt$sender, nodes), j = match(overt$receiver, nodes))
  dyads$y <- counts[as.matrix(dyads)]
  dyads$v <- as.matrix(overt[colnames(q$U)])
  dyads$phi <- overt$variance
  dyads$x2 <- rowSums((q$U[dyads$i, , drop = FALSE] - dyads$v)^2)
  dyads$shift2 <- rowSums((q$U[dyads$j, , drop = FALSE] - dyads$v)^2)
  dyads[!is.na(dyads$y), ]
}

# On the paper's scale. `p` is a prior with all its values given.
paper_elbo <- function(fit, p) {
  q <- variational_parameters(fit)
  d <- ncol(q$U)
  t <- dyad_table(fit)
  s <- 1 + 2 * q$sigma2[t$i] + 2 * t$phi
  counts <- sum(
    t$y * (q$eta - t$x2 - d * (q$sigma2[t$i] + t$phi)) -
      exp(q$eta + q$rho2 / 2 - t$x2 / s) / s^(d / 2)
  )
  overt <- 0
  if (!is.null(q$a)) {
    overt <- sum(d / 2 * (digamma(q$a) - log(q$b))[t$j] + d / 2 * log(t$phi) -
      (q$a / q$b)[t$j] / 2 * (t$shift2 + d * (t$phi + q$sigma2[t$j]))) +
      sum((p$a - q$a) * digamma(q$a) - p$a * log(q$b) - p$b * q$a / q$b + lgamma(q$a) + q$a)
  }
  log_share <- digamma(q$delta) - digamma(sum(q$delta))
  members <- sum(vapply(seq_along(q$xi), function(k) {
    squares <- colSums((t(q$U) - q$mu[k, ])^2) + d * (q$sigma2 + q$omega2[k])
    sum(q$Pi[, k] * (d / 2 * (digamma(q$xi[k]) - log(q$psi[k])) - q$xi[k] / q$psi[k] / 2 * squares +
      log_share[k] - log(pmax(q$Pi[, k], 1e-300))))
  }, 0))
  clusters <- sum(
    (p$delta - q$delta) * log_share + lgamma(q$delta) + d / 2 * log(q$omega2) -
      (rowSums(q$mu^2) + d * q$omega2) / (2 * p$omega2) +
      (p$xi - q$xi) * digamma(q$xi) - p$xi * log(q$psi) - p$psi * q$xi / q$psi + lgamma(q$xi) + q$xi
  )
  counts + overt + members + clusters + d / 2 * sum(log(q$sigma2)) - lgamma(sum(q$delta)) -
    ((q$eta - p$eta)^2 + q$rho2) / (2 * p$rho2) + log(q$rho2) / 2
}

paper_picl <- function(fit, p) {
  positions <- latent_positions(fit)
  size <- nrow(positions)
  d <- ncol(positions)
  labels <- cluster_labels(fit)
  t <- dyad_table(fit)
  total <- sum(t$y)
  counts <- total * (log(total) - 1 - log(sum(exp(-t$x2)))) - sum(t$y * t$x2) -
    sum(lfactorial(t$y)) - log(nrow(t)) / 2
  half <- d / 2 * tabulate(t$j, size)
  displaced <- vapply(seq_len(size), function(j) sum(t$shift2[t$j == j]), 0)
  overt <- 0
  if (fit$model == "mlpcm") {
    overt <- sum(p$a * log(p$b) - lgamma(p$a) + lgamma(p$a + half) - half * log(2 * pi) -
      (p$a + half) * log(p$b + displaced / 2))
  }
  members <- sum(vapply(unique(labels), function(k) {
    own <- positions[labels == k, , drop = FALSE]
    n <- nrow(own)
    stats::optimize(function(log_tau) {
      tau <- exp(log_tau)
      d / 2 * (n * log_tau - log(tau * n * p$omega2 + 1)) - tau / 2 * sum(own^2) +
        tau^2 * p$omega2 / (tau * n * p$omega2 + 1) * sum(colSums(own)^2) / 2
    }, c(-10, log(1e8)), maximum = TRUE, tol = 1e-10)$objective
  }, 0))
  counts + overt + members - d / 2 * size * log(2 * pi) - fit$K / 2 * log(size) +
    sum(lgamma(tabulate(labels, fit$K) + p$delta)) - lgamma(size + fit$K * p$delta) +
    lgamma(fit$K * p$delta) - fit$K * lgamma(p$delta)
}

# The dyad's objective of docs/algorithm.md, maximised over a grid and then polished.
best_dyad <- function(y, gap, g, sigma2, log_rate, d) {
  value <- function(x, log_phi) dyad_value(x, exp(log_phi), y, gap, g, sigma2, log_rate, d)
  nearest <- g * gap / (g + 2 * y)
  grid <- expand.grid(
    x = nearest + c(0, exp(seq(-8, 5, length.out = 60))),
    log_phi = -log(g + 2 * y) + seq(-16, 14, length.out = 61)
  )
  starts <- grid[utils::head(order(-value(grid$x, grid$log_phi)), 2), ]
  max(apply(starts, 1, function(start) {
    -stats::optim(start, function(z) -value(abs(z[1]), z[2]), control = list(reltol = 1e-14))$value
  }))
}

dyad_value <- function(x, phi, y, gap, g, sigma2, log_rate, d) {
  s <- 1 + 2 * sigma2 + 2 * phi
  -y * (x^2 + d * phi) - exp(log_rate - x^2 / s) / s^(d / 2) - g / 2 * ((gap - x)^2 + d * phi) +
    d / 2 * log(phi)
}
