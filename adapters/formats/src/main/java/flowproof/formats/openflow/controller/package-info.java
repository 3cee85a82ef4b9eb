/**
 * Reads the flows and groups that controllers export: the JSON of ONOS, the answers and requests of Ryu's ofctl_rest,
 * and the objects of Ryu and os-ken.
 *
 * <p>{@link flowproof.formats.openflow.controller.JsonEntries} splits a document into entries and picks the reader of
 * each. {@link flowproof.formats.openflow.controller.Pickles} loads a Python pickle as plain data, without running any
 * of it, for {@link flowproof.formats.openflow.controller.RyuReader}.
 */
package flowproof.formats.openflow.controller;
