/**
 * What a ruleset's meaning depends on beside its rules.
 *
 * <p>A {@link flowproof.engine.pipeline.setting.Setting} has the dialect, the ports and the tables that were dumped.
 * From a site's rules come a {@link flowproof.engine.pipeline.setting.FieldPermutation} for renumbered values and a
 * {@link flowproof.engine.pipeline.setting.Rewriting} of outputs.
 */
package flowproof.engine.pipeline.setting;
