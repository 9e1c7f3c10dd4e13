skip_if_not_installed("plotly")
skip_if_not_installed("rmarkdown")
skip_if_not(rmarkdown::pandoc_available(), "pandoc is missing")

test_that("plotly takes the plots of clusters, with hostile ties and with layers", {
  fit <- plot_fit()
  fit$tree <- fit_tree(fit, NULL)
  fit <- with_amounts(fit, hostile = TRUE)
  for (type in c("latent", "clusters", "tree", "adjacency")) {
    widget <- on_page(expect_silent(plotly::ggplotly(plot(fit, type))))
    dashes <- unlist(lapply(widget$x$data, function(trace) trace$line$dash))
    if (type %in% c("latent", "clusters")) expect_true("dash" %in% dashes)
  }
  on_page(expect_silent(plotly::ggplotly(plot(structured_fits()$rich.sides_drift))))
})

test_that("in a browser the map zooms, and shows each name on hover, as text", {
  skip_on_cran()
  names <- c(AWKWARD_NAMES, "<img src=x>", "R&amp;D", "</script>", "%{x}", "$a$", letters[12:24])
  nodes <- data.frame(name = names, "<i>kind" = c("<b>x</b>", "a&lt;b"), check.names = FALSE)
  fit <- plot_fit(count_network(`dimnames<-`(plot_counts(), list(names, names)), nodes = nodes))
  # On a grid, no node hides another.
  fit$grid[[1]]$parameters$U <- unname(as.matrix(expand.grid(1:4, 1:6)[2:1]))
  plot <- plot(fit, colour = "<i>kind", cluster_names = c("<u>one", "two"))
  file <- file.path(withr::local_tempdir(), "map.Rmd")
  writeLines(c("---", "title: t", "---", "```{r}", "plotly::ggplotly(plot)", "```"), file)
  format <- rmarkdown::html_document(mathjax = NULL)
  page <- local_page(rmarkdown::render(file, format, quiet = TRUE, envir = environment()))

  expect_setequal(apply(marker_places(page), 1, hover_text, page = page), names)
  texts <- on_browser(
    page, "return [...document.querySelectorAll('svg text')].map(text => text.textContent)"
  )
  expect_identical(setdiff(c(nodes[[2]], "<i>kind", "<u>one"), texts), character())
  expect_equal(sum(texts == "a&lt;b"), 1)
  expect_lt(zoomed_share(page), 0.5)
  expect_identical(console_errors(page), character())
  on_browser(page, "document.body.append(Object.assign(new Image(), {src: 'absent.png'}))")
  errors <- wait_for(function() console_errors(page))
  expect_match(errors, "absent.png")
})
