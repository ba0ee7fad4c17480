# Writes the R files beside it, from invented data. Needs the packages Matrix, igraph and network.
who <- c("Ash", "Birch", "Zoë")
groom <- matrix(c(0, 3, 0, 1, 0, 5, 2, NA, 0), 3, byrow = TRUE, dimnames = list(who, who))
hours <- matrix(c(0, 2, 4, 2, 0, 8, 4, 8, 0), 3, dimnames = list(who, who))
kin <- matrix(c(1, .5, 0, .5, 1, -.25, 0, -.25, 1), 3, dimnames = list(who, who))
apart <- 1 * (hours == 4)
animals <- data.frame(sex = factor(c("M", "F", "F")), age = 3:5, row.names = rev(who))
mass <- c(Ash = 1.5, Birch = 2, "Zoë" = 4)
study <- list(groom = groom, hours = hours, kin = kin, apart = apart, animals = animals)
danger <- function() stop("never run")
delayedAssign("promise", file.create("promise-was-run"))
save(study, mass, danger, file = "study.RData")
save(groom, promise, file = "promise.RData", eval.promises = FALSE)

log <- data.frame(
  date = as.Date("2024-05-01") + c(0, 0, 1, 40),
  at = as.POSIXct("2024-05-01 23:30", tz = "America/Lima") + 86400 * c(0, 0, 1, 40),
  actor = factor(c("Ash", "Birch", "Ash", "Zoë")),
  recipient = c("Birch", NA, "Birch", "Ash"),
  seen = c(TRUE, TRUE, FALSE, TRUE)
)
for (how in c("gzip", "bzip2", "xz")) saveRDS(log, paste0("log-", how, ".rds"), compress = how)
saveRDS(log, "log-ascii.rds", ascii = TRUE, compress = FALSE, version = 2)

plain <- unname(replace(groom, is.na(groom), 0))
waves <- list(spring = plain, autumn = t(plain) * 2)
watched <- list(spring = unname(hours), autumn = unname(hours) * 3)
days <- aperm(array(c(plain, 2 * plain), c(3, 3, 2), list(who, who, c("mon", "tue"))), c(3, 1, 2))
layers <- array(c(plain, 2 * plain), c(3, 3, 2))
gbi <- matrix(c(1, 1, 0, 1, 1, 1, 0, 0, 1, 1, 0, 1), 4, byrow = TRUE, dimnames = list(NULL, who))
web <- table(c("sage", "sage", "mint", "sage"), c("bee", "bee", "fly", "moth"))
ties <- cbind(c(100000, 2, 2, 3), c(2, 3, 3, 100000))
grades <- data.frame(grade = c(7, 8, 9))
frame <- as.data.frame(groom)
flocks <- list(who[1:2], who, who[3], who[c(1, 3)])
sparse <- Matrix::Matrix(replace(groom, is.na(groom), 0), sparse = TRUE)
half <- Matrix::Matrix(hours, sparse = TRUE)
graph <- igraph::graph_from_adjacency_matrix(as.matrix(sparse), weighted = TRUE)
igraph::V(graph)$sex <- c("F", "F", "M")
net <- network::network(as.matrix(sparse), ignore.eval = FALSE, names.eval = "weight")
network::set.vertex.attribute(net, "sex", c("F", "F", "M"))
network::add.edge(net, 3, 2, "na", list(na = TRUE))
save(waves, watched, days, layers, gbi, web, ties, grades, frame, flocks, sparse, half, graph, net,
  file = "shapes.rda", compress = "xz"
)
