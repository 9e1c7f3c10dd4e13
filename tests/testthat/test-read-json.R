skip_if_not_installed("jsonlite")
json <- function(...) chartr("'", "\"", c(...))

test_that("the dialects of node-link JSON give one network", {
  expect_size(read_case("node-link.json"), 3, 2, 7)
  for (lines in list(
    json("{'nodes':[{'name':'a'},{'name':'b'}], 'links':[{'source':1,'target':0,'value':2}]}"),
    json(
      "{'elements':{'nodes':[{'data':{'id':'7','name':'a'}},{'data':{'id':'8','name':'b'}}],",
      "'edges':[{'data':{'id':'9','source':'8','target':'7','weight':2}}]}}"
    ),
    json(
      "{'graph':{'nodes':{'x':{'label':'a'},'y':{'label':'b'}},",
      "'edges':[{'source':'y','target':'x','metadata':{'count':2}}]}}"
    ),
    json("[{'from':'b','to':'a','n':2}]")
  )) {
    expect_file(lines, "b>a:2")
  }
})

test_that("ids come before positions, and null was not observed", {
  graph <- expect_file(json(
    "{'directed':false,'multigraph':true,'nodes':[{'id':1,'club':'x'},{'id':0},{'id':2}],'edges':[",
    "{'source':0,'target':2,'key':0,'weight':4},{'source':1,'target':2,'key':0,'weight':null}]}"
  ), c("1>2:NA", "0>2:4"), FALSE)
  expect_identical(igraph::V(graph)$club, c("x", NA, NA))
})

test_that("other JSON is refused", {
  expect_refusal(read_lines(json("{'a':1}")), "format", "no links or edges")
  expect_refusal(read_lines(json("{'links':[")), "file", "could not be read as JSON")
  expect_refusal(read_lines(json("{'a':", strrep("[", 1e5))), "file", "nested over 100 deep")
})
