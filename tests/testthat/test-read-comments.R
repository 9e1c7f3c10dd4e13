test_that("SNAP files are read, with the header in their comments", {
  lines <- c("# Directed graph: x.txt", "# Nodes: 3", "# FromNodeId\tToNodeId", "0\t1", "1\t2")
  expect_edges(expect_silent(read_lines(lines)), c("0>1:1", "1>2:1"))
  expect_false(igraph::is_directed(read_lines(c("# Undirected graph: x.txt", lines[-1]))))
  expect_edges(expect_silent(read_lines(c("#target,source,n", "a,b,2"))), "b>a:2")
})

test_that("KONECT files are read as their first line declares", {
  lines <- c("% asym positive", "% 3 3 3", "1 2  1 2001 ", "1 2\t4 2002", "2 3 2 2002")
  graph <- expect_notice(read_lines(lines), "message_layer", "added up over \"time\"")
  expect_edges(graph, c("1>2:5", "2>3:2"))
  expect_false(igraph::is_directed(read_lines(c("% sym unweighted", "1 2", "2 3"))))
  two_modes <- read_lines(c("% bip unweighted", "1 1", "1 2"))
  expect_edges(two_modes, c("row1>column1:1", "row1>column2:1"))
  expect_identical(igraph::V(two_modes)$type, startsWith(node_names(two_modes), "column"))
})

test_that("comments may stand anywhere, and hold anything", {
  lines <- c("# say \"hi", "from to n", "a b 2 # first", "  % 1,2;3", "b c 3")
  expect_edges(expect_silent(read_lines(lines)), c("a>b:2", "b>c:3"))
})

test_that("hashtags are nodes, and a row that may be one is not dropped in silence", {
  expect_edges(read_lines(c("from,to", "#a,#b", "#b,c")), c("#a>#b:1", "#b>c:1"))
  expect_edges(read_lines(c("from,to", "\"#a\",b")), "#a>b:1")
  doubtful <- c("from,to", "a,b", "#c,d")
  expect_edges(expect_notice(read_lines(doubtful), "warning_comment", "line 3"), "a>b:1")
})
