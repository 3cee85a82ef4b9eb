package flowproof.engine.placement.search;

import flowproof.engine.placement.Rounding;
import java.util.ArrayList;
import java.util.List;

/** The packing units of one word size: so many blocks side by side hold so many words in each row. */
record Packing(List<Unit> units) {
    record Unit(int blocks, int words) {}

    /** Leaves out each unit that smaller ones match together. */
    static Packing of(int wordBits, int blockBits, int mostBlocks) {
        Packing packing = new Packing(new ArrayList<>());
        for (int blocks = 1; blocks <= Math.max(mostBlocks, Rounding.ceiling(wordBits, blockBits)); blocks++) {
            int words = blocks * blockBits / wordBits;
            if (words > packing.words(blocks)[blocks]) {
                packing.units.add(new Unit(blocks, words));
            }
        }
        return packing;
    }

    /** For each number of blocks up to this one, the most words that they hold in a row. */
    int[] words(int mostBlocks) {
        int[] words = new int[mostBlocks + 1];
        for (Unit unit : units) {
            for (int blocks = unit.blocks(); blocks <= mostBlocks; blocks++) {
                words[blocks] = Math.max(words[blocks], words[blocks - unit.blocks()] + unit.words());
            }
        }
        return words;
    }
}
