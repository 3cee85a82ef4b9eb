/** {@link flowproof.spark.SparkAudit} runs the jobs of an audit on Spark's executors, over files of any Hadoop file system. */
package flowproof.spark;
