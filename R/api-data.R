#' Bike trips in the San Francisco Bay Area
#'
#' The trips of 2014 between the 70 stations of Bay Area Bike Share. The stations lie in five
#' cities, which riders seldom cross between, so the network has clusters that are known. Trips
#' that end where they began are left out.
#'
#' @format `bay_bikes` is a data frame with a row for each ordered pair of stations that had a trip:
#' \describe{
#'   \item{from, to}{The names of the stations where the trips began and ended.}
#'   \item{trips}{The number of trips.}
#' }
#' `bay_months` has the same trips by the `month` in which they began, from `"2014-01"` to
#' `"2014-12"`.
#'
#' `bay_stations` is a data frame with a row a station:
#' \describe{
#'   \item{name}{Its name.}
#'   \item{city}{Its city.}
#'   \item{lat, long}{Its latitude and longitude in degrees; for a station that moved, the later.}
#' }
#' @source Bay Area Bike Share's open data, as in Arunkumar Srinivasan's package bikeshare14
#'   (CC0), <https://CRAN.R-project.org/package=bikeshare14>.
#' @examples
#' head(bay_bikes)
#' table(bay_stations$city)
"bay_bikes"

#' @rdname bay_bikes
#' @format NULL
"bay_stations"

#' @rdname bay_bikes
#' @format NULL
"bay_months"
