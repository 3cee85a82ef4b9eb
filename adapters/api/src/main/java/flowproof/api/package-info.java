/**
 * flowproof as a library. {@link flowproof.api.Flowproof} reads or builds a {@link flowproof.api.Dataplane}, and starts a question
 * for each job of the command line. A question's options have the names of the command's flags, which is also how errors name them.
 * Asking it gives an {@link flowproof.api.Answer}, with its evidence as values and its report as text, JSON or HTML.
 *
 * <pre>{@code
 * Flowproof flowproof = Flowproof.create();
 * Dataplane host = flowproof.read(Path.of("compute-1"));
 * ReachAnswer answer = flowproof.reach(host).from("web-*").to("db-1").match("tcp").ask();
 * answer.connections().forEach(each -> System.out.println(each.example().packet().text("tp_dst")));
 * }</pre>
 *
 * <p>Input that cannot be used is a {@link flowproof.engine.text.BadInput}, which lists each fault with its place.
 */
package flowproof.api;
