package flowproof.kb.facts;

import java.util.List;

/**
 * The result of a query. One without columns has an empty row for yes, and no row for no.
 *
 * @param doubts why some facts that it needs are undecided; if there is any, the rows may be wrong
 */
public record QueryResult(List<String> columns, List<List<Object>> rows, List<String> doubts) {}
