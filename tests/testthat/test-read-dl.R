labels <- c("labels:", "Alder,Birch,Cedar")
ties <- sub(".$", "1", TRIANGLE)

test_that("what UCINET exports is read", {
  expect_edges(read_case("ucinet.dat"), TRIANGLE)
  expect_edges(read_case("ucinet-edges.dl"), TRIANGLE)
})

test_that("every layout of one mode gives the same network", {
  layouts <- list(
    c("DL N = 3", labels, "Data:", "0 4 0 0", "0 7 2 0 0"),
    c("dl n 3", "diagonal = absent", labels, "data:", "4 0", "0 7", "2 0"),
    c("dl", "n=3", labels, "format = el1", "data:", "1,2,4", "2 3 7", "3 1 2"),
    c(
      "dl n=3 format=edgelist", labels, "labels embedded", "data:", "ALDER birch 4",
      "Birch Cedar 7", "Cedar Alder 2"
    ),
    c(
      "dl n=3", "labels embedded:", "data:", "Cedar Alder Birch", "Alder 0 0 4", "Birch 7 0 0",
      "Cedar 0 2 0"
    ),
    c(
      "dl n=3 format=blockmatrix", labels, "data:", "rows 1", "cols 2", "value 4", "rows 2",
      "cols 2 to 3", "value 7", "rows 3", "cols 1", "value 2", "diagonal 0"
    )
  )
  for (lines in layouts) expect_file(lines, TRIANGLE)
  expect_file(c("dl n=3 format=nodelist1", labels, "data:", "3 1", "1 2", "2 3"), ties)
  expect_file(c("dl n=3 format=nodelist1b", labels, "data:", "1 2", "1 3", "1 1"), ties)
})

test_that("half a matrix has no direction", {
  halves <- list(
    c("format=lowerhalf", "0", "4 0", "2 7 0"), c("format=upperhalf", "0 4 2", "0 7", "0"),
    c("format=lh diagonal absent", "4", "2 7"), c("format=upperhalf diagonal=absent", "4 2", "7")
  )
  for (half in halves) {
    lines <- c("dl n=3", half[1], labels, "data:", half[-1])
    expect_file(lines, c("Alder>Birch:4", "Alder>Cedar:2", "Birch>Cedar:7"), FALSE)
  }
})

test_that("several matrices become layers, in every layout", {
  top <- c(labels, "matrix labels:", "shades,feeds", "data:")
  layouts <- list(
    c("dl n=3, nm=2", top, "0 4 0 0 0 0 0 0 0", "", "0 0 0 0 0 7 0 0 0"),
    c("dl n=3 nm=2 format=edgelist1", top, "1 2 4", "!", "2 3 7"),
    c("dl n=3 nm=2 format=edgearray1", top, "1 2 4 0", "2 3 0 7")
  )
  for (lines in layouts) {
    expect_identical(edge_layers(expect_file(lines, TRIANGLE[1:2])), c("shades", "feeds"))
  }
})

test_that("each of two modes has labels of its own", {
  graph <- expect_file(
    c(
      "dl nr=2, nc=2 format=nodelist2", "row labels embedded", "col labels embedded", "data:",
      "Alder North South", "Birch South"
    ),
    c("Alder>North:1", "Alder>South:1", "Birch>South:1")
  )
  expect_identical(node_sides(graph), c(FALSE, FALSE, TRUE, TRUE))
})

test_that("a value that is no number was not observed, and faults are named", {
  expect_file(c("dl n=2", "data:", "0 na", "3 0"), c("1>2:NA", "2>1:3"))
  expect_refusal(read_lines(c("dl n=2 format=partition", "data:", "1 2")), "format", "partition")
  expect_refusal(read_lines(c("dl n=4", labels, "data:")), "file", "does not have 4")
  expect_refusal(read_lines(c("dl n=2", "datafile other.txt")), "file", "separate data file")
})

test_that("a square may have two modes, a file a title, and labels equals signs between them", {
  for (two_mode in c(NA, TRUE)) {
    graph <- expect_size(read_case("dl-square-two-mode.dl", two_mode = two_mode), 6, 6, 16)
    expect_identical(node_names(graph)[node_sides(graph)], c("fair", "gala", "quiz"))
  }
  expect_size(read_case("dl-title.dl"), 3, 4, 5)
  expect_identical(node_names(read_case("dl-equals-labels.dl")), c("Ivo", "Mae", "Tam"))
})
