/**
 * Whether a host keeps to a site's policies on who may reach whom.
 *
 * <p>{@link flowproof.engine.policy.PolicyCheck} runs a {@link flowproof.engine.policy.Policy} twice: first for the questions
 * that it asks, and then with their answers, for its violations. The result is a {@link
 * flowproof.engine.policy.Compliance}. {@code rules/policy.dl} says what a policy means, after Lopes, Bjørner, Godefroid,
 * Jayaraman and Varghese, "Checking Beliefs in Dynamic Networks".
 */
package flowproof.engine.policy;
