package flowproof.engine.audit;

/**
 * A finding of lint, or a limit that is passed.
 *
 * @param subject the rule, table or program that it is about, in words that stay when lines move
 */
public record Flaw(String severity, String kind, String place, String reason, String packet, String subject) {}
