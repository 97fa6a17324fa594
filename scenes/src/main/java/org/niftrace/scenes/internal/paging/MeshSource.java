package org.niftrace.scenes.internal.paging;

import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import org.niftrace.core.ProgressListener;
import org.niftrace.formats.internal.spill.SpilledMesh;
import org.niftrace.formats.internal.spill.StreamedFormat;

/**
 * Where the triangles of a mesh that is to be paged come from.
 *
 * @param name what messages call it
 * @param identity changes whenever its triangles may have
 * @param triangles about how many it has
 * @param spiller hands them over, and returns what {@link StreamedFormat#spill} does
 */
public record MeshSource(
        Path name, String identity, long triangles, BiFunction<SpilledMesh, ProgressListener, List<String>> spiller) {}
