counts <- withr::with_seed(4, random_counts(5))

test_that("rows send, and columns are aligned by name", {
  expect_edges(count_network(matrix(c(0, 0, 3, 0), 2)), "1>2:3")
  expect_network(count_network(counts[, c(3, 1, 5, 2, 4)]), counts)
  shouting <- counts[, 5:1]
  colnames(shouting) <- toupper(colnames(shouting))
  expect_network(count_network(shouting), counts)
  expect_network(count_network(`rownames<-`(counts, NULL)), counts)
  expect_network(count_network(counts > 0), (counts > 0) + 0)
})

test_that("a table need not be square, and its order is not the locale's", {
  events <- data.frame(from = c("10", "5", "5", "1"), to = c("1", "10", "10", "5"))
  for (x in list(table(events), stats::ftable(table(events)), table(events[-4, ]))) {
    expect_identical(node_names(count_network(x)), c("1", "5", "10"))
  }
  expect_edges(count_network(table(events[-4, ])), c("5>10:2", "10>1:1"))
})

test_that("margins are no node, but a node may be called All", {
  table <- as.table(counts)
  for (x in list(stats::addmargins(table), cbind(counts, Total = rowSums(counts)))) {
    expect_network(expect_notice(count_network(x), "message_total", "Dropped the totals"), counts)
  }
  dimnames(counts) <- rep(list(c("All", "b", "c", "d", "e")), 2)
  expect_network(expect_silent(count_network(counts)), counts)
})

test_that("every class of Matrix gives the network of its dense form", {
  skip_if_not_installed("Matrix")
  sparse <- function(...) Matrix::sparseMatrix(c(1, 1, 2), c(2, 3, 3), ..., dims = c(3, 3))
  unit <- Matrix::diagN2U(sparse(x = 1:3, triangular = TRUE) + Matrix::Diagonal(3))
  forms <- list(
    pattern = sparse(), logical = sparse(x = c(TRUE, NA, FALSE)), zeros = sparse(x = c(0, 2, NA)),
    symmetric = sparse(x = 1:3, symmetric = TRUE), symmetric_pattern = sparse(symmetric = TRUE),
    by_row = sparse(x = 1:3, repr = "R"), unit = unit, diagonal = Matrix::Diagonal(3),
    repeats = Matrix::sparseMatrix(c(1, 1), c(2, 2), x = 2:3, dims = c(3, 3), repr = "T"),
    packed = Matrix::pack(Matrix::Matrix(1 - diag(3), sparse = FALSE)),
    permutation = methods::as(c(2L, 3L, 1L), "pMatrix")
  )
  for (name in names(forms)) {
    dense <- matrix(as.matrix(forms[[name]]) + 0, 3, dimnames = list(1:3, 1:3))
    diag(dense) <- 0
    expect_network(suppressMessages(count_network(forms[[name]])), dense, name)
  }
})

test_that("a sparse matrix whose dense form would need 720 GB is read", {
  skip_if_not_installed("Matrix")
  x <- Matrix::sparseMatrix(1, 3e5, x = 2, dims = c(3e5, 3e5), symmetric = TRUE)
  expect_edges(count_network(x), c("1>300000:2", "300000>1:2"))
})

test_that("a matrix may be an edge list", {
  expect_edges(count_network(cbind(c("a", "b", "a"), c("b", "a", "b"))), c("a>b:2", "b>a:1"))
  expect_edges(count_network(cbind(to = 1:2, from = 2:3)), c("2>1:1", "3>2:1"))
  expect_edges(count_network(cbind(1:3, 2:4), from = 2, to = 1), c("2>1:1", "3>2:1", "4>3:1"))
})

test_that("matrices of the wrong shape, type or names are refused", {
  expect_refusal(count_network(counts[, 1:4]), "shape", "has 5 rows and 4 columns")
  expect_refusal(count_network(cbind(1:3, 2:4)), "shape", "from = 1, to = 2")
  expect_refusal(count_network(array(0, c(2, 2, 2, 2))), "shape", "must have 2 dimensions")
  expect_refusal(count_network(table(1:3)), "shape", "must have 2 dimensions")
  expect_refusal(count_network(matrix(1i, 2, 2)), "weight", "type complex")
  colnames(counts)[2] <- "other"
  expect_refusal(count_network(counts), "shape", "\"other\" has no row, and the row \"n2\"")
})
