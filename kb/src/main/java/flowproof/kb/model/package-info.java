/**
 * Gives the engine the models of the sources that a query names. {@link flowproof.kb.model.Catalog} finds them by name, and has
 * a {@link flowproof.kb.model.ModelReader}, which an adapter supplies, parse their stored texts.
 * {@link flowproof.kb.model.SwitchModel} is a switch or a host, and {@link flowproof.kb.model.LooseMatches} reads the matches
 * that queries put to it.
 */
package flowproof.kb.model;
