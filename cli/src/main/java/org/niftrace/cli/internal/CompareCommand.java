package org.niftrace.cli.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.BadInputException;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.ImageComparison;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "compare", description = "Measures how far an image is from a reference: FLIP, PSNR and SSIM.")
final class CompareCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "REFERENCE", description = "The image that is right.")
    private Path reference;

    @Parameters(index = "1", paramLabel = "TEST", description = "The image to judge.")
    private Path test;

    @Option(names = "--map", paramLabel = "E.png", description = "Also draw each pixel's FLIP error.")
    private @Nullable Path map;

    @Option(names = "--max-flip", paramLabel = "X", description = "Exit with 1 if the FLIP error is above X.")
    private double maxFlip = 1;

    @Override
    List<Path> inputs() {
        return List.of(reference, test);
    }

    @Override
    List<Path> outputs() {
        return Stream.ofNullable(map).toList();
    }

    @Override
    int run(Console console, Map<String, Object> report) {
        if (!(maxFlip >= 0)) {
            throw new BadInputException("--max-flip must be 0 or more, not " + maxFlip);
        }
        outputs().forEach(Image::requireSavable);
        ImageComparison comparison = pair(Image.load(reference), Image.load(test));
        double flip = comparison.flip();
        double psnr = comparison.psnr();
        double ssim = comparison.ssim();
        outputs().forEach(file -> comparison.errorMap().save(file));
        report.put("flip", flip);
        report.put("psnr", psnr);
        report.put("ssim", ssim);
        console.print("FLIP %.6f  PSNR %.2f dB  SSIM %.4f", flip, psnr, ssim);
        if (flip > maxFlip) {
            console.print("The FLIP error is above the limit of %s.", maxFlip);
            return Main.FAILURE;
        }
        return Main.SUCCESS;
    }

    private ImageComparison pair(Image referenceImage, Image testImage) {
        try {
            return ImageComparison.of(referenceImage, testImage);
        } catch (BadInputException mismatch) {
            throw new BadInputException(reference + " and " + test + ": " + mismatch.getMessage(), mismatch);
        }
    }
}
