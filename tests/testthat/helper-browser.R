# Headless Chromium, driven through ChromeDriver on this machine.

# Opens a file, and gives a function that sends a WebDriver command to that page.
local_page <- function(file, env = parent.frame()) {
  testthat::skip_on_cran()
  for (package in c("curl", "jsonlite", "processx")) testthat::skip_if_not_installed(package)
  # Debian's 4.10.1 is built on a plotly.js of 2017, with errors of its own.
  testthat::skip_if_not_installed("plotly", "4.10.2")
  programs <- Sys.which(c("chromedriver", "chromium"))
  testthat::skip_if(!all(nzchar(programs)), "Chromium or ChromeDriver is missing")
  driver <- processx::process$new(programs[[1]], "--port=0", stdout = "|", cleanup_tree = TRUE)
  withr::defer(driver$kill_tree(), env)
  said <- ""
  port <- wait_for(function() {
    said <<- paste0(said, driver$read_output())
    stats::na.omit(regmatches(said, regexec("successfully on port (\\d+)[.]", said))[[1]][2])
  })
  address <- function(path) sprintf("http://127.0.0.1:%s/session%s", port, path)
  send <- function(path, ...) {
    handle <- curl::new_handle(
      postfields = jsonlite::toJSON(list(...), auto_unbox = TRUE), timeout = 120, noproxy = "*"
    )
    reply <- curl::curl_fetch_memory(address(path), handle)
    value <- jsonlite::fromJSON(`Encoding<-`(rawToChar(reply$content), "UTF-8"))$value
    if (reply$status_code != 200) stop("ChromeDriver: ", value$message)
    value
  }
  flags <- c(
    "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
    "--disable-background-networking", "--disable-component-update", "--disable-dev-shm-usage",
    "--window-size=1200,900", paste0("--user-data-dir=", tempfile("chromium")),
    # A page that needs the internet then fails, here as anywhere.
    "--host-resolver-rules=MAP * ~NOTFOUND",
    if (Sys.info()[["effective_user"]] == "root") "--no-sandbox"
  )
  session <- send("", capabilities = list(alwaysMatch = list(
    "goog:chromeOptions" = list(binary = programs[[2]], args = flags),
    "goog:loggingPrefs" = list(browser = "ALL")
  )))
  page <- function(command, ...) send(paste0("/", session$sessionId, "/", command), ...)
  # The browser must close its profile before R removes that.
  withr::defer(curl::curl_fetch_memory(
    address(paste0("/", session$sessionId)),
    curl::new_handle(customrequest = "DELETE", noproxy = "*")
  ), env)
  page("url", url = paste0("file://", normalizePath(file)))
  page
}

wait_for <- function(find, seconds = 30) {
  deadline <- Sys.time() + seconds
  while (length(found <- find()) == 0) {
    if (Sys.time() > deadline) stop("Nothing came within ", seconds, " seconds.")
    Sys.sleep(0.1)
  }
  found
}

on_browser <- function(page, script) page("execute/sync", script = script, args = list())

console_errors <- function(page) {
  log <- page("se/log", type = "browser")
  as.character(log$message[log$level == "SEVERE"])
}

# The middle of each node's marker, once the map has been scrolled into view.
marker_places <- function(page) {
  wait_for(function() {
    on_browser(page, "
      document.querySelector('.js-plotly-plot')?.scrollIntoView({block: 'center'});
      return [...document.querySelectorAll('.scatterlayer .point')].map(point => {
        const box = point.getBoundingClientRect();
        return [Math.round(box.x + box.width / 2), Math.round(box.y + box.height / 2)];
      })")
  })
}

move_to <- function(place) list(type = "pointerMove", x = place[1], y = place[2])

use_mouse <- function(page, ...) {
  page("actions", actions = list(list(type = "pointer", id = "mouse", actions = list(...))))
}

# The first line of what shows while the mouse rests on a place.
hover_text <- function(page, place) {
  line <- function() {
    on_browser(page, "return document.querySelector('.hovertext tspan.line')?.textContent")
  }
  use_mouse(page, move_to(c(1, 1)))
  wait_for(function() if (is.null(line())) TRUE)
  use_mouse(page, move_to(place))
  wait_for(line)
}

# Drags a box over the middle of the map, and gives the share of its width that is then in view.
zoomed_share <- function(page) {
  width <- function() {
    diff(on_browser(page, "return document.querySelector('.js-plotly-plot').layout.xaxis.range"))
  }
  before <- width()
  middle <- round(colMeans(apply(marker_places(page), 2, range)))
  use_mouse(
    page, move_to(middle - 50), list(type = "pointerDown", button = 0), move_to(middle),
    move_to(middle + 50), list(type = "pointerUp", button = 0)
  )
  wait_for(function() setdiff(width(), before)) / before
}
