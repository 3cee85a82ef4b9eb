package flowproof.engine.family.sample;

/** How many exceptions a constraint may have, and the binomial test of whether it could hold by chance. */
public final class Significance {
    /** No constraint is inferred from fewer switches. */
    public static final int FEWEST = 5;

    private Significance() {}

    /**
     * How many switches of a sample may violate a constraint. It is generous, since {@code rules/audit.dl} judges each
     * departure again by the whole family.
     */
    public static int tolerance(int switches) {
        return switches < FEWEST ? 0 : switches < 10 ? 1 : 1 + switches / 10;
    }

    /** The probability of no more than so many failures in some trials, of which each fails with a given probability. */
    static double binomialTail(int failures, int trials, double probability) {
        double sum = 0;
        double ways = 1;
        for (int count = 0; count <= failures; count++) {
            sum += ways * Math.pow(probability, count) * Math.pow(1 - probability, trials - (double) count);
            ways = ways * (trials - count) / (count + 1);
        }
        return sum;
    }
}
