# The family "ordinal". src/law/ordinal.h has its law, and R/model-family.R explains the elements.

MOST_RATINGS <- 101
# With more distinct weights, auto_mlpcm() takes them for counts or amounts.
FEW_RATINGS <- 10

ORDINAL <- list(
  label = "ordinal", noun = "rating", has_weights = TRUE, adds_up = FALSE, in_paper_elbo = FALSE,
  takes = function(weights, coding) {
    weights %in% c(0, coding$ratings %||% utils::head(unique(weights), MOST_RATINGS))
  },
  needs = sprintf("at most %d different ratings, and after a fit only those", MOST_RATINGS),
  suits = function(weights, data) {
    uses <- tabulate(match(weights, unique(weights)))
    # A weight that is seen once suggests others that are yet unseen, which ratings would rule out.
    any(weights < 0) || !is.null(data$levels) || length(uses) %in% 2:FEW_RATINGS && all(uses > 1)
  },
  coding = function(weights, data) {
    ratings <- sort(unique(weights))
    levels <- c(0, ratings)
    labels <- if (is.null(data$levels)) as.character(levels) else data$levels[levels + 1]
    list(ratings = ratings, labels = labels)
  },
  support = c("ratings", "labels"),
  invent = function(amount) ORDINAL$coding(setdiff(amount$ratings %||% 1:5, 0), NULL),
  setup = function(coding) as.double(coding$ratings),
  origin = function(coding) 0,
  levels = function(coding) sort(stats::setNames(c(0, coding$ratings), coding$labels)),
  strength = function(weights, coding) pmax(weights, 0) / min(coding$ratings[coding$ratings > 0]),
  scale = identity,
  parameters = function(fit) {
    labels <- coding_of(fit)$labels[-1]
    inner <- labels[-c(1, length(labels))]
    law_parameters(
      sprintf("width_%s", inner), log(5 / length(labels)), 1.5, TRUE,
      sprintf("gap between the cut points around the rating %s", inner)
    )
  },
  describe = function(values, coding) {
    hostile <- sum(coding$ratings < 0)
    paste0(
      "in two parts: whether there is a tie, and which of ",
      count_of(length(coding$ratings), "rating"),
      if (hostile > 0) sprintf(" (%d hostile)", hostile)
    )
  },
  features = function(fit) {
    labels <- gsub("%", "%%", shorten(coding_of(fit)$labels[-1], 30), fixed = TRUE)
    feature_rows(
      name = c(sprintf("rating_%s", coding_of(fit)$ratings), "agreement"),
      label = c(sprintf(paste("share rated", labels)), "share of pairs agreeing"),
      direction = c(
        paste("ties are rated", labels, "%s often"), "the two ratings of a pair agree %s often"
      ),
      expects = c(
        paste("a share of %s of the ties to be rated", labels),
        "a share of %s of the returned ties to have the same rating both ways"
      )
    )
  },
  measure = function(edges, reverses, fit) {
    ratings <- coding_of(fit)$ratings
    shares <- tabulate(match(edges$weight, ratings), length(ratings)) / max(nrow(edges), 1)
    agrees <- edges$weight == reverses
    c(
      stats::setNames(shares, sprintf("rating_%s", ratings)),
      agreement = if (!is.null(reverses)) sum(agrees, na.rm = TRUE) / max(sum(!is.na(agrees)), 1)
    )
  }
)
