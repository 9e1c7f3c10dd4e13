edges <- data.frame(
  from = c("Alder", "Birch", "Cedar"), to = c("Birch", "Cedar", "Alder"), n = c(4, 7, 2)
)

test_that("files of R's objects give the network that they hold", {
  path <- withr::local_tempfile()
  for (compress in c("gzip", "bzip2", "xz")) {
    saveRDS(edges, path, compress = compress)
    expect_edges(read_network(path), TRIANGLE)
  }
  graph <- count_network(edges[1, ])
  note <- "invented"
  save(note, edges, graph, file = path)
  expect_edges(expect_notice(read_network(path), "message_sheet", "edges"), TRIANGLE[1])
  expect_edges(read_network(path, sheet = "edges"), TRIANGLE)
  save(note, file = path)
  expect_refusal(read_network(path), "format", "holds no graph")
  saveRDS(mean, path)
  expect_refusal(read_network(path), "argument", "must be a matrix")
})

test_that("Stata's and SPSS's codes are read as their labels", {
  skip_if_not_installed("haven")
  codes <- c(Alder = 11, Birch = 12, Cedar = 13)
  coded <- data.frame(
    sender = haven::labelled(unname(codes[edges$from]), codes),
    receiver = haven::labelled(unname(codes[edges$to]), codes), n = edges$n
  )
  for (write in list(haven::write_dta, haven::write_sav)) {
    path <- withr::local_tempfile()
    write(coded, path)
    expect_edges(read_network(path), TRIANGLE)
    expect_refusal(read_lines(utils::head(file_bytes(path), 200)), "file", "could not be read")
  }
  expect_edges(count_network(coded), TRIANGLE)
})
