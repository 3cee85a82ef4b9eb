/** Assertions on forwarding for JUnit 5, in {@link flowproof.junit.ForwardingAssertions}. */
package flowproof.junit;
