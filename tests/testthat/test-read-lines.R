test_that("NetworkX's dictionaries hold the attributes of an edge", {
  expect_size(expect_silent(read_case("networkx-dict.edgelist")), 3, 3, 20)
  graph <- expect_file(c(
    "# note", "1 2 {}", "2 3 {'note': 'a, b}', 'l': [1, (2, 3)], 'weight': np.float64(2.0)}"
  ), c("1>2:1", "2>3:2"))
  expect_identical(igraph::E(graph)$note, c(NA, "a, b}"))
  expect_identical(igraph::E(read_lines("a b {'': 'x'}"))$attribute, "x")
  lines <- c("a b {'weight': 3}", "b c {'weight': 4}")
  expect_file(lines, c("b>a:1", "c>b:1"), from = 2, to = 1, weight = FALSE)
  expect_file("New York,b,{\"weight\": 2}", "New York>b:2")
  expect_refusal(read_lines(c("a b {}", "New York b {}")), "file", "line 2 is not two nodes")
})

test_that("SIF has a layer for each relation, several targets to a line, and lone nodes", {
  graph <- expect_size(expect_notice(read_case("relations.sif"), "message_format", "SIF"), 4, 5, 5)
  expect_identical(unique(edge_layers(graph)), c("likes", "helps"))
  lines <- readLines(test_path("fixtures", "cases", "relations.sif"))
  expect_file(lines, spell_edges(graph))
  graph <- expect_file(c("a\tpp\tb c\td", "e", "d\tpp\ta"), c("a>b c:1", "a>d:1", "d>a:1"))
  expect_identical(node_names(graph), c("a", "b c", "d", "e"))
})

test_that("a table with words in the middle is no SIF", {
  expect_file(c("Ash picnic 3", "Birch picnic 2"), c("Ash>picnic:3", "Birch>picnic:2"))
  expect_file(c("source kind target", "a pp b", "b pp a"), c("a>b:1", "b>a:1"))
})

test_that("a file with sections is never read as a table", {
  for (lines in list(
    c("1 Ash", "2 Birch", "3 Cedar", "#", "1 2", "2 3"), c("# a", "b 1", "c 2", "# b", "c 3"),
    c("*node data", "ID sex", "a m", "*tie data", "from to", "a b"), c("p edge 3 1", "e 1 2"),
    c("id,label", "1,Ash", "2,Birch", "3,Cedar", "", "source,target", "1,2", "2,3"),
    c("[nodes]", "a", "b", "[edges]", "a b")
  )) {
    expect_refusal(read_lines(lines), "format", "has sections")
  }
  expect_size(read_lines(c("a,b", "b,c", "c,a", "# later", "a,c", "b,a", "c,b")), 3, 6, 6)
})
