edges <- c("a>b:2", "b>c:3")

test_that("the separator is found, with or without a header", {
  for (separator in c(",", ";", "\t", "|", " ", "   ", " , ", " \t")) {
    lines <- gsub(",", separator, c("from,to,n", "a,b,2", "b,c,3"))
    expect_edges(read_lines(lines), edges)
    expect_edges(quietly(read_lines(lines[-1])), edges)
  }
  expect_edges(read_lines(c("sep=;", "from;to;n", "a;b;2", "b;c;3")), edges)
  expect_edges(read_lines(c("```csv", "from,to,n,", "a,b,2,", "  ", "b,c,3", ",,,", "```")), edges)
})

test_that("a decimal comma is no separator, and neither is a tab among spaces", {
  expect_edges(quietly(read_lines(c("a b 2,0", "b c 3,0"))), edges)
  expect_edges(quietly(read_lines(c("a;b;2,0", "b;c;3,0"))), edges)
  expect_edges(read_lines(c("from to", "a,1 b", "b a,1")), c("a,1>b:1", "b>a,1:1"))
  expect_edges(quietly(read_lines(c("1\t2 5", "2\t3 6"))), c("1>2:5", "2>3:6"))
})

test_that("quotation marks protect anything, and stray ones are letters", {
  graph <- read_lines(c(
    "from,to", "\"a,1\",\" b \"", "\"say \"\"hi\"\"\",5\" gun", "\"two", "", "lines\",\"Big\" Joe"
  ))
  expect_edges(graph, c("a,1>b:1", "say \"hi\">5\" gun:1", "two\n\nlines>\"Big\" Joe:1"))
  expect_edges(read_lines(c("from to", "\"New  York\"   Rome")), "New  York>Rome:1")
})

test_that("an unclosed quotation mark swallows no rows", {
  expect_refusal(read_lines(c("from,to", "a,b", "\"c,d", "e,f")), "format", "line 3 that is never")
  expect_refusal(read_lines(c("from,to", "\"a,b", "\"c,d")), "format", "in line 2 that is never")
})
