package org.niftrace.visibility.internal.occlusion;

import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.scene.World;

/** The triangles that may be drawn, such as a potentially visible set. */
public interface Selection {
    Selection ALL = id -> null;

    /** The masks of an instance of which nothing is selected. */
    long[] NOTHING = {};

    /** Chooses the selection for a pass. */
    interface Source {
        Source ALL = (world, view) -> Selection.ALL;

        Selection at(World world, View view);
    }

    /** An instance's {@link DrawnInstance#masks}: null for all its triangles, {@link #NOTHING} for none. */
    long @Nullable [] masksOf(int id);
}
