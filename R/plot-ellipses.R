#' Draw the calibrated 95% region of some positions
#' @param fit List of class `mlpcm_fit`.
#' @param nodes Data frame from `project_nodes()`, with the column `.colour`.
#' @param ringed Integer vector of node numbers.
#' @param dims Integer vector from `check_dims()`.
#' @return List of `layers` and `note`.
#' @noRd
ellipse_part <- function(fit, nodes, ringed, dims) {
  if (length(ringed) == 0) {
    return(list())
  }
  response <- new_response(fit, length(ringed) * length(dims))
  covariances <- position_covariances(response, nodes$.place[ringed], dims)
  warn_unsound(response)
  # The regions are centred as confint() centres its intervals.
  moves <- (current(response$fit)$parameters$U - current(fit)$parameters$U)[, dims, drop = FALSE]
  angles <- seq_len(48) * 2 * pi / 48
  circle <- if (length(dims) == 2) cbind(cos(angles), sin(angles)) else cbind(c(-1, 1))
  offsets <- lapply(seq_along(ringed), function(at) {
    axes <- eigen(matrix(covariances[at, , ], length(dims)), symmetric = TRUE)
    radii <- sqrt(stats::qchisq(0.95, length(dims)) * pmax(axes$values, 0))
    sweep(circle %*% (radii * t(axes$vectors)), 2, moves[nodes$.place[ringed[at]], ], `+`)
  })
  columns <- intersect(c("name", ".x", ".y", ".colour", ".panel"), names(nodes))
  rims <- nodes[rep(ringed, each = nrow(offsets[[1]])), columns]
  offsets <- do.call(rbind, offsets)
  rims$.x <- rims$.x + offsets[, 1]
  layer <- if (length(dims) == 2) {
    rims$.y <- rims$.y + offsets[, 2]
    # Many fills would add up to a solid colour, and hide the nodes.
    alpha <- min(0.2, max(0.01, 2 / length(ringed)))
    opacity <- min(1, max(0.35, 5 / sqrt(length(ringed))))
    # Darkened, so that a thin line of even a pale colour shows
    rim <- function(fill) {
      darker <- grDevices::rgb(t(0.75 * grDevices::col2rgb(fill)), maxColorValue = 255)
      ggplot2::alpha(darker, opacity)
    }
    ggplot2::geom_polygon(
      ggplot2::aes(
        group = .data$name, fill = .data$.colour, colour = ggplot2::after_scale(rim(.data$fill))
      ), rims,
      alpha = alpha, linewidth = if (length(ringed) > 30) 0.3 else 0.5, show.legend = FALSE
    )
  } else {
    ggplot2::geom_line(ggplot2::aes(group = .data$name), rims, colour = "grey45", linewidth = 0.3)
  }
  shape <- if (length(dims) == 2) "Ellipses" else "Bars"
  list(
    layers = list(layer, ggplot2::labs(colour = NULL)),
    note = paste(shape, "are 95% regions for the positions.")
  )
}
