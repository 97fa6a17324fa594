package org.niftrace.formats.internal.splat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.niftrace.core.internal.io.NumberWriter;
import org.niftrace.core.internal.scene.SplatRecord;
import org.niftrace.core.scene.Splats;

/** The PLY form of 3D Gaussian Splatting: its properties' names, and a writer that loses nothing but a mip filter's width. */
public final class SplatPlyFormat {
    /** The header comments by which Brush and Postshot mark splats that were trained with a mip filter. */
    private static final Pattern MIP_COMMENT =
            Pattern.compile("SplatRenderMode\\s*:\\s*mip|postshot\\.anti_aliasing\\s*=\\s*1", Pattern.CASE_INSENSITIVE);

    private SplatPlyFormat() {}

    public static boolean declaresMipFilter(String comment) {
        return MIP_COMMENT.matcher(comment.strip()).matches();
    }

    /** In the order of a {@link SplatRecord}. The file numbers the higher harmonics channel by channel. */
    public static List<String> propertiesOf(int degree) {
        int higher = SplatRecord.coefficientsOf(degree) - 1;
        return Stream.concat(
                        Stream.of("x y z scale_0 scale_1 scale_2 rot_0 rot_1 rot_2 rot_3 opacity f_dc_0 f_dc_1 f_dc_2"
                                .split(" ", -1)),
                        IntStream.range(0, 3 * higher).mapToObj(at -> "f_rest_" + (at % 3 * higher + at / 3)))
                .toList();
    }

    public static void write(Splats splats, OutputStream stream) throws IOException {
        List<String> properties = propertiesOf(splats.degree());
        String comment = splats.mipFilter() > 0 ? "comment SplatRenderMode: mip\n" : "";
        String header = properties.stream()
                .map(name -> "property float " + name + "\n")
                .collect(Collectors.joining(
                        "",
                        "ply\nformat binary_little_endian 1.0\n" + comment + "element vertex " + splats.count() + "\n",
                        "end_header\n"));
        stream.write(header.getBytes(StandardCharsets.US_ASCII));
        NumberWriter numbers = new NumberWriter(stream);
        for (int splat = 0; splat < splats.count(); splat++) {
            for (int at = 0; at < properties.size(); at++) {
                numbers.putFloat(SplatRecord.valueOf(splats, splat, at));
            }
        }
        numbers.flush();
    }
}
