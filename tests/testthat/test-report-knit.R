skip_if_not_installed("rmarkdown")
skip_if_not(rmarkdown::pandoc_available(), "pandoc is missing")

MARKUP_NAMES <- c(
  "<script>x</script>", "*a* _b_", "a|b", "$x$ and $y$", "[a](b)", "`r stop()`", "\\emph{a}",
  "R&amp;D -- \"it's\"", "@a :smile:", "T\u00fcrkiye"
)

marked_counts <- function() `dimnames<-`(small_counts(10), list(MARKUP_NAMES, MARKUP_NAMES))

rendered <- function(file, ...) {
  xml2::read_html(suppressMessages(rmarkdown::render(file, quiet = TRUE, ...)), encoding = "UTF-8")
}

texts_of <- function(page, path) {
  gsub("\\s+", " ", trimws(xml2::xml_text(xml2::xml_find_all(page, path))))
}

test_that("a knitted fit and its summary are tables, in which names are as typed", {
  fit <- all_dispersed(quick_fit, marked_counts(), K = 2)
  scores <- cross_validate("a|*b*" = fit, folds = 2, seed = 1)
  file <- file.path(withr::local_tempdir(), "report.Rmd")
  writeLines(
    c("---", "title: t", "---", "```{r, echo = FALSE}", "fit", "summary(fit)", "scores", "```"),
    file
  )
  page <- rendered(file, output_format = rmarkdown::html_fragment(), envir = environment())
  cells <- texts_of(page, "//td")
  expect_true(all(c(MARKUP_NAMES, "a|*b*", "(Intercept)", "K = 2, as asked.") %in% cells))
  expect_length(texts_of(page, "//pre | //script | //td//*"), 0)
  expect_match(texts_of(page, "//p"), with_decimals(elbo(fit)), fixed = TRUE, all = FALSE)
})

test_that("the template goes from a file to a report", {
  skip_on_cran()
  folder <- withr::local_tempdir()
  data <- file.path(folder, "ties_of_*all*.csv")
  if (.Platform$OS.type == "windows") data <- gsub("*", "", data, fixed = TRUE)
  saveRDS(marked_counts(), data)
  file <- rmarkdown::draft(file.path(folder, "report.Rmd"), "network-report", "mlpcm", edit = FALSE)
  nodes <- file.path(folder, "nodes.csv")
  kinds <- c("<i>one</i>", "*two*")[c(1, 1, 1, 2, 2, 2, 1, 1, 1, 2)]
  table <- data.frame(kind = c(kinds, "?"), name = c(MARKUP_NAMES, "007"))
  utils::write.csv(table, nodes, row.names = FALSE, fileEncoding = "UTF-8")
  page <- rendered(file, params = list(file = data, nodes = nodes), envir = new.env())
  expect_length(texts_of(page, "//img"), 6)
  expect_match(texts_of(page, "//p"), basename(data), fixed = TRUE, all = FALSE)
  expect_true(all(kinds %in% texts_of(page, "//td")))
  members <- texts_of(page, "//table[.//th = 'Central members']//td[7]")
  expect_true(all(unlist(strsplit(members, ", ")) %in% MARKUP_NAMES))
  expect_gte(length(unlist(strsplit(members, ", "))), 3)

  browser <- local_page(sub("Rmd$", "html", file))
  expect_true(all(apply(marker_places(browser), 1, hover_text, page = browser) %in% MARKUP_NAMES))
  expect_lt(zoomed_share(browser), 0.9)
  expect_identical(console_errors(browser), character())
})

test_that("the report counts the observed dyads of a node that has an unobserved one", {
  counts <- toy_counts(20)
  counts[1, ] <- 3 * counts[1, ]
  counts[1, 2] <- NA
  file <- withr::local_tempfile(fileext = ".csv")
  utils::write.csv(toy_edges(counts), file, row.names = FALSE)
  lines <- report_of(file)
  expect_match(lines[grep("[|]Central members", lines) + 2:6], "\\bn1\\b", all = FALSE)
  expect_match(lines, "not observed (1)", fixed = TRUE, all = FALSE)
})

test_that("the report says if dispersions were never tried", {
  file <- withr::local_tempfile(fileext = ".rds")
  saveRDS(igraph::graph_from_adjacency_matrix(toy_counts(20), "max", weighted = TRUE), file)
  lines <- report_of(file)
  expect_match(lines, "were not compared", all = FALSE)
  expect_false(any(grepl("did as well", lines)))
})
