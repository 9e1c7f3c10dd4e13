# Pajek: sections under headings such as *Vertices and *Arcs. A project has several networks, and
# partitions and vectors that give the nodes values.

PAJEK_LINKS <- c("*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix")
PAJEK_OBJECTS <- c("*network", "*partition", "*vector", "*permutation", "*cluster", "*hierarchy")

#' Read a Pajek network or project
#' @inheritParams read_gml
#' @return List from `graph_tables()`.
#' @noRd
read_pajek <- function(lines, input) {
  # Times stand in brackets, as in [1-3,7,9-*].
  timed <- grep("[", lines, fixed = TRUE, useBytes = TRUE)
  brackets <- paste0(QUOTED_WORD, "(*SKIP)(*FAIL)|(?<=\\s)\\[(?<times>[-0-9*, ]++)\\](?!\\S)")
  times <- replace(character(length(lines)), timed, captures(lines[timed], brackets))
  lines[timed] <- sub(brackets, "", lines[timed], perl = TRUE)
  sections <- pajek_sections(lines, input)
  kinds <- vapply(sections, `[[`, "", "kind")
  objects <- unname(split(sections, cumsum(kinds %in% PAJEK_OBJECTS)))
  kinds_of <- function(object) vapply(object, `[[`, "", "kind")
  networks <- Filter(function(object) {
    !kinds_of(object)[1] %in% PAJEK_OBJECTS[-1] && "*vertices" %in% kinds_of(object)
  }, objects)
  if (length(networks) == 0) abort_damaged("it has no network", input)
  title <- function(object) paste(object[[1]]$heading, collapse = " ")
  network <- networks[[choose_part(vapply(networks, title, ""), "network", input)]]
  unknown <- setdiff(kinds_of(network), c("*network", "*vertices", "*description", PAJEK_LINKS))
  if (length(unknown) > 0) abort_damaged("it has the unknown section {.val {unknown[1]}}", input)

  vertices <- network[[match("*vertices", kinds_of(network))]]
  size <- declared_count(vertices$heading[1], input)
  first_side <- if (isTRUE(plain_numbers(vertices$heading[2]) > 0)) declared_count(
    vertices$heading[2], input
  )
  if (isTRUE(first_side > size)) abort_damaged("its first mode has more nodes than it has", input)
  nodes <- pajek_vertices(vertices$words, size, input)
  for (object in Filter(function(object) kinds_of(object)[1] %in% PAJEK_OBJECTS[2:3], objects)) {
    values <- object[[length(object)]]$words$text
    name <- make.unique(c(names(nodes), sub("^$", "value", title(object))))[length(nodes) + 1]
    if (length(values) == size) nodes[[name]] <- as_numbers_if_all(values)
  }
  links <- lapply(network[kinds_of(network) %in% PAJEK_LINKS], pajek_links, size, first_side, input)
  joined <- function(name) unlist(lapply(links, `[[`, name), use.names = FALSE)
  graph_tables(
    as.character(seq_len(size)), as.integer(joined("from")), as.integer(joined("to")),
    if (length(joined("from")) > 0) joined("directed") else TRUE, nodes,
    list(weight = as.double(joined("weight"))),
    layer = pajek_layers(as.character(joined("relation")), network),
    sides = if (!is.null(first_side)) seq_len(size) > first_side,
    spells = pajek_spells(times[joined("line")], seq_along(joined("line"))),
    lives = pajek_spells(times[unique(vertices$words$line)], words_at(vertices$words, 1))
  )
}

#' Read the times of links or of nodes
#' @param times Character vector, as in "1-3,7", or empty.
#' @param owners Vector of their numbers.
#' @return Data frame from `new_spells()`.
#' @noRd
pajek_spells <- function(times, owners) {
  timed <- which(nzchar(times))
  ranges <- strsplit(trimws(gsub(" *- *", "-", times[timed])), "[, ]+")
  text <- as.character(unlist(ranges))
  new_spells(rep(owners[timed], lengths(ranges)), sub("-.*", "", text), sub(".*-", "", text))
}

#' Cut a Pajek file at its headings
#' @inheritParams read_gml
#' @return List of lists: the `kind` of heading, its other words as `heading`, the `words` below.
#' @noRd
pajek_sections <- function(lines, input) {
  lines[grepl("^\\s*%", lines, perl = TRUE, useBytes = TRUE)] <- ""
  escaped <- "\"(?:[^\"\\\\\n]++|\\\\.)*+\"(?!\\S)"
  pattern <- paste(escaped, QUOTED_WORD, "\\S++", sep = "|")
  starts <- grep("^\\s*[*]", lines, perl = TRUE, useBytes = TRUE)
  Map(function(start, end) {
    heading <- split_words(lines[start], pattern)$text
    # As in "*Arcs:1", the relation may follow without a blank.
    first <- strsplit(heading[1], "(?=:)", perl = TRUE)[[1]]
    words <- input$numbers[[as.character(start + 1L)]]
    if (is.null(words)) {
      words <- in_rows(split_words(lines[start + seq_len(end - start)], pattern))
      words$line <- words$line + start
    }
    list(kind = fold_case(first[1]), heading = c(first[-1], heading[-1]), words = words)
  }, starts, c(starts[-1] - 1L, length(lines)))
}

#' Read the lines that describe nodes
#' @param words List from `in_rows()`.
#' @param size Integer. The number of nodes.
#' @inheritParams abort_damaged
#' @return Named list of attributes: any `label`, and the coordinates `x, y, z`.
#' @noRd
pajek_vertices <- function(words, size, input) {
  numbers <- node_numbers(words_at(words, 1), size, words$line[words$place == 1], input)
  if (anyDuplicated(numbers)) {
    abort_damaged("it describes node {numbers[anyDuplicated(numbers)]} twice", input)
  }
  values <- list(label = decode_entities(gsub("\\\\([\"\\\\])", "\\1", words_at(words, 2))))
  is_placed <- TRUE
  for (axis in 1:3) {
    coordinate <- plain_numbers(words_at(words, 2 + axis))
    is_placed <- is_placed & !is.na(coordinate)
    values[[c("x", "y", "z")[axis]]] <- replace(coordinate, !is_placed, NA)
  }
  lapply(Filter(function(own) !all(is.na(own)), values), `[`, match(seq_len(size), numbers))
}

#' Read one section of links
#' @param section List from `pajek_sections()`.
#' @param first_side Integer, or `NULL` for one mode.
#' @inheritParams pajek_vertices
#' @return List of vectors `from, to, weight, directed, relation`.
#' @noRd
pajek_links <- function(section, size, first_side, input) {
  words <- section$words
  # A line may begin with its relation, as in "2: 1 3".
  at <- if (is.character(words$text)) which(endsWith(words$text, ":"))
  at <- at[words$place[at] == 1 & grepl("^[0-9]+:$", words$text[at], perl = TRUE)]
  prefixes <- lapply(words, `[`, at)
  if (length(at) > 0) words <- in_rows(lapply(words, `[`, -at))
  links <- if (section$kind == "*matrix") {
    pajek_matrix(words, size, first_side, input)
  } else if (endsWith(section$kind, "list")) {
    later <- words$place > 1
    list(
      from = words_at(words, 1)[words$row[later]], to = words$text[later],
      weight = rep(1, sum(later)), line = words$line[later]
    )
  } else {
    # What follows the ends may be a drawing instruction, and not a weight.
    values <- words_at(words, 3)
    third <- unique(values)
    weight <- if (is.numeric(third)) third else plain_numbers(chartr(",", ".", third))
    own <- match(values, unique(values))
    is_weight <- grepl("^[-+.0-9]|^(NA|NaN|nan)$", third, perl = TRUE)
    bad <- which((is_weight & is.na(weight) & !third %in% MISSING_MARKS)[own])
    line <- words$line[words$place == 1]
    if (length(bad) > 0) {
      abort_damaged("line {line[bad[1]]} has the weight {.val {values[bad[1]]}}", input)
    }
    weight <- replace(replace(weight, is.na(weight), NaN), !is_weight, 1)[own]
    list(from = words_at(words, 1), to = words_at(words, 2), weight = weight, line = line)
  }
  # A minus sign only tells Pajek how to draw the link.
  links[c("from", "to")] <- lapply(links[c("from", "to")], function(text) {
    node_numbers(text, size, links$line, input, abs(plain_numbers(text)))
  })
  relation <- sub(":", "", prefixes$text)[match(links$line, prefixes$line)]
  links$relation <- replace(relation, is.na(relation), pajek_relation(section)[1])
  c(links, list(directed = rep(!startsWith(section$kind, "*edges"), length(links$from))))
}

#' Read a section that is a matrix
#' @inheritParams pajek_links
#' @inheritParams pajek_vertices
#' @return List of vectors `from, to, weight, line`.
#' @noRd
pajek_matrix <- function(words, size, first_side, input) {
  cells <- length(words$text)
  offset <- if (cells != as.double(size)^2) first_side %||% 0 else 0
  width <- size - offset
  if (cells != as.double(width) * if (offset > 0) offset else size) {
    abort_damaged("its matrix has {cells} cells, which does not suit {size} nodes", input)
  }
  values <- plain_numbers(words$text)
  if (anyNA(values)) {
    abort_damaged("line {words$line[is.na(values)][1]} has more than numbers", input)
  }
  at <- which(values != 0)
  list(
    from = (at - 1) %/% width + 1, to = (at - 1) %% width + 1 + offset, weight = values[at],
    line = words$line[at]
  )
}

#' Read the relation that a heading names, as in `*Arcs :2 "likes"`
#' @inheritParams pajek_links
#' @return Two strings: its number, which is 1 if there is none, and its name or `NA`.
#' @noRd
pajek_relation <- function(section) {
  heading <- paste(section$heading, collapse = " ")
  parts <- regmatches(heading, regexec("^: ?([0-9]+) ?(.*)$", heading))[[1]]
  if (length(parts) == 0) c("1", NA) else c(parts[2], if (nzchar(parts[3])) parts[3] else NA)
}

#' Name the relations of the links
#' @param relations Character vector of numbers, with a value a link.
#' @param network List of sections.
#' @return Factor, or `NULL` if there is one relation.
#' @noRd
pajek_layers <- function(relations, network) {
  numbers <- unique(relations)
  if (length(numbers) < 2) {
    return(NULL)
  }
  numbers <- numbers[order(as.numeric(numbers))]
  headings <- vapply(network, pajek_relation, character(2))
  headings <- headings[, !is.na(headings[2, ]), drop = FALSE]
  names <- decode_entities(headings[2, match(numbers, headings[1, ])])
  factor(relations, numbers, make.unique(ifelse(is.na(names), numbers, names)))
}
