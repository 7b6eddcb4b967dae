# Reads and writes the tables of a demersus study. It needs no package.
# docs/r-users.md describes both functions. A script that runs as a stage has them already.

# Reads a result with the right types: read_result("artifacts/fit-mode/parameters.csv").
#   text   further columns to keep as text, whatever they look like
#   quiet  TRUE leaves out the notes on simulated input and on fits that did not converge
read_result <- function(path, text = character(), quiet = FALSE) {
  if (!file.exists(path)) {
    stop(path, " does not exist in ", getwd(), ". Has its stage run?", call. = FALSE)
  }
  table <- utils::read.csv(path,
    colClasses = "character", na.strings = "", check.names = FALSE,
    blank.lines.skip = FALSE, encoding = "UTF-8"
  )
  # These name things, even where every one of them looks like a number.
  labels <- c("history", "band", "tag", "transponder", "id", text)
  number <- "^-?(([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][-+]?[0-9]+)?|Inf)$|^NaN$"

  for (i in seq_along(table)) {
    cells <- table[[i]]
    # write.csv writes a missing value as NA, where demersus leaves a blank.
    known <- cells[!is.na(cells) & cells != "NA"]
    all_match <- function(pattern) all(grepl(pattern, known))
    table[[i]] <- if (names(table)[i] %in% labels || any(grepl("^0[0-9]+$", known))) {
      sub("^'(?=[-=+@\t\r])", "", cells, perl = TRUE)
    } else if (all_match("^(true|false|TRUE|FALSE)$")) {
      as.logical(cells)
    } else if (all_match(number)) {
      as.numeric(replace(cells, cells %in% "NA", NA))
    } else if (all_match("^[0-9]{4}-[0-9]{2}-[0-9]{2}$")) {
      as.Date(cells, format = "%Y-%m-%d")
    } else {
      # The apostrophe only stops a spreadsheet from taking the text for a formula.
      sub("^'(?=[-=+@\t\r])", "", cells, perl = TRUE)
    }
  }

  if (!quiet) {
    flags <- unlist(table[names(table) %in% c("converged", "base_converged", "converged__")])
    if (any(flags == 0, na.rm = TRUE)) {
      warning(path, " has rows from a fit that did not converge.", call. = FALSE)
    }
    if ("simulated" %in% table[["origin"]] || 1 %in% table[["simulated__"]]) {
      message(path, " rests on simulated input.")
    }
  }
  table
}

# Writes a data frame as demersus writes its own tables: no row names, every digit of a number,
# a blank for a missing value, and true or false for a flag.
write_result <- function(table, path) {
  as_text <- function(cells) {
    cells <- sub("^(?=[-=+@\t\r])", "'", enc2utf8(as.character(cells)), perl = TRUE)
    ifelse(grepl("[\",\r\n]", cells), paste0("\"", gsub("\"", "\"\"", cells), "\""), cells)
  }
  as_cells <- function(column) {
    if (is.list(column) || NCOL(column) > 1) {
      stop("Each column of ", path, " must be a plain vector.", call. = FALSE)
    }
    cells <- if (is.logical(column)) {
      ifelse(column, "true", "false")
    } else if (is.numeric(column)) {
      short <- sprintf("%.15g", as.numeric(column))
      ifelse(suppressWarnings(as.numeric(short)) == column, short, sprintf("%.17g", as.numeric(column)))
    } else {
      as_text(column)
    }
    ifelse(is.na(column), "", cells)
  }
  table <- as.data.frame(table)
  rows <- do.call(paste, c(unname(lapply(table, as_cells)), sep = ","))
  # Written as bytes, so that the line endings are the same on Windows.
  file <- file(path, "wb")
  on.exit(close(file))
  writeLines(c(paste(as_text(names(table)), collapse = ","), rows), file, useBytes = TRUE)
  invisible(path)
}
