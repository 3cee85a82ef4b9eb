package flowproof.engine.pipeline.lowering;

import flowproof.engine.openflow.Action;
import java.util.List;
import java.util.function.Predicate;

/** How a list of actions uses the stack of {@code push} and {@code pop}. */
public final class StackUse {
    private StackUse() {}

    /** Whether the actions pop just what they have pushed, and hold nothing on the stack where the list may end early. */
    public static boolean isBalanced(List<Action> actions, Predicate<Action> mayEndList) {
        int depth = 0;
        for (Action action : actions) {
            depth += growth(action);
            if (depth < 0 || (depth > 0 && growth(action) == 0 && mayEndList.test(action))) {
                return false;
            }
        }
        return depth == 0;
    }

    /** Whether the actions, or a clone among them, pop a value that another flow has pushed. */
    public static boolean underflows(List<Action> actions) {
        return underflows(actions, 0);
    }

    private static boolean underflows(List<Action> actions, int pushed) {
        int depth = pushed;
        for (Action action : actions) {
            depth += growth(action);
            if (depth < 0 || (action instanceof Action.Clone clone && underflows(clone.actions(), depth))) {
                return true;
            }
        }
        return false;
    }

    private static int growth(Action action) {
        return action instanceof Action.StackPush ? 1 : action instanceof Action.StackPop ? -1 : 0;
    }
}
