package org.niftrace.wavefront.internal.film;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.niftrace.core.ProgressListener;

/** Everything that decides a render's samples, as lines of {@code name=value}. Checkpoints and parts carry theirs. */
public record RenderKey(String text) {
    /** The entry that holds a digest of the scene and its models. */
    public static final String SCENE = "scene";

    /**
     * The entry that holds the planner's revision, where it chose the models. Samples of one scene may be mixed whatever it is.
     */
    public static final String PLAN = "plan";

    /** The digests that the first release, which read less of glTF's materials, gave to this scene where it looked the same. */
    public static final String EARLIER_ALIKE = "earlier-alike";

    /** As {@link #EARLIER_ALIKE}, where it looked different. */
    public static final String EARLIER_UNLIKE = "earlier-unlike";

    public static final RenderKey EMPTY = new RenderKey("");

    public RenderKey with(String name, Object value) {
        return new RenderKey(text + name + "=" + value + "\n");
    }

    /** Whether the first release wrote it. Its digest then stands for every scene that differs only in what that release did not read. */
    public boolean isOfFirstRelease() {
        return text.lines().noneMatch(line -> line.startsWith(EARLIER_ALIKE + "="));
    }

    /** Empty if there is no such entry. */
    public String get(String name) {
        return text.lines()
                .filter(line -> line.startsWith(name + "="))
                .map(line -> line.substring(name.length() + 1))
                .findFirst()
                .orElse("");
    }

    /** Warns if the file that has this render key was rendered with another plan than the expected one. */
    public void warnOfOtherPlan(RenderKey expected, Path file, ProgressListener listener) {
        if (!get(PLAN).equals(expected.get(PLAN))) {
            listener.warning(
                    file
                            + " was rendered by another release, whose models may differ or leak light; its samples are kept, so render it again if the picture looks wrong");
        }
    }

    /** Warns if one of the two keys is of the first release and lacks materials of the other. The file is that of the earlier one. */
    public void warnOfOtherMaterials(RenderKey expected, Path file, ProgressListener listener) {
        if (isListedIn(expected, EARLIER_UNLIKE) || expected.isListedIn(this, EARLIER_UNLIKE)) {
            listener.warning(
                    file
                            + " was rendered by an earlier release, which left out some of this scene's materials; its samples are kept, so render it again to see them in full");
        }
    }

    /** The first way in which it differs from the expected one, in words such as "with seed 1, not 0". */
    public Optional<String> differenceFrom(RenderKey expected) {
        return Stream.concat(expected.text.lines(), text.lines())
                .map(line -> line.split("=", 2)[0])
                .filter(name -> !List.of(PLAN, EARLIER_ALIKE, EARLIER_UNLIKE).contains(name))
                .filter(name -> !(name.equals(SCENE) && (isEarlierFormOf(expected) || expected.isEarlierFormOf(this))))
                .filter(name -> !get(name).equals(expected.get(name)))
                .findFirst()
                .map(name -> name.equals(SCENE)
                        ? "from another scene or other models"
                        : "with " + name + " " + get(name) + ", not " + expected.get(name));
    }

    private boolean isEarlierFormOf(RenderKey later) {
        return isListedIn(later, EARLIER_ALIKE) || isListedIn(later, EARLIER_UNLIKE);
    }

    private boolean isListedIn(RenderKey later, String entry) {
        return isOfFirstRelease()
                && !get(SCENE).isEmpty()
                && List.of(later.get(entry).split(" ", -1)).contains(get(SCENE));
    }
}
