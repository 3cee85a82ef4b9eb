package flowproof.engine.symbolic;

import flowproof.engine.diagram.Diagrams;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** A list of words that is cheap to use as a key. */
public final class WordList {
    public static final WordList NONE = new WordList(new Word[0]);

    private final Word[] words;
    private final int hash;

    /** Takes over the array. */
    WordList(Word[] words) {
        this.words = words;
        hash = Arrays.hashCode(words);
    }

    public int size() {
        return words.length;
    }

    public Word get(int index) {
        return words[index];
    }

    Word[] toArray() {
        return words.clone();
    }

    public WordList plus(WordList more) {
        Word[] joined = Arrays.copyOf(words, words.length + more.words.length);
        System.arraycopy(more.words, 0, joined, words.length, more.words.length);
        return new WordList(joined);
    }

    public WordList first(int count) {
        return new WordList(Arrays.copyOf(words, count));
    }

    public List<BigInteger> valuesAt(Diagrams dd, BitSet point) {
        return Arrays.stream(words).map(word -> word.valueAt(dd, point)).toList();
    }

    @Override
    public boolean equals(Object other) {
        return this == other
                || (other instanceof WordList list && hash == list.hash && Arrays.equals(words, list.words));
    }

    @Override
    public int hashCode() {
        return hash;
    }
}
