package org.niftrace.cli.internal;

import java.nio.file.Path;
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
    @Input
    private Path reference;

    @Parameters(index = "1", paramLabel = "TEST", description = "The image to judge.")
    @Input
    private Path test;

    @Option(names = "--map", paramLabel = "E.png", description = "Also draw each pixel's FLIP error.")
    @Output
    private @Nullable Path map;

    @Option(names = "--max-flip", paramLabel = "X", description = "Exit with 1 if the FLIP error is above X.")
    private double maxFlip = 1;

    @Override
    void run(Console console) {
        if (!(maxFlip >= 0)) {
            throw new BadInputException("--max-flip must be 0 or more, not " + maxFlip);
        }
        ifGiven(map, Image::requireSavable);
        ImageComparison comparison = pair(Image.load(reference), Image.load(test));
        double flip = comparison.flip();
        double psnr = comparison.psnr();
        double ssim = comparison.ssim();
        ifGiven(map, file -> comparison.errorMap().save(file));
        console.report("flip", flip);
        console.report("psnr", psnr);
        console.report("ssim", ssim);
        console.print("FLIP %.6f  PSNR %.2f dB  SSIM %.4f", flip, psnr, ssim);
        if (flip > maxFlip) {
            console.print("The FLIP error is above the limit of %s.", maxFlip);
            status = Main.FAILURE;
        }
    }

    private ImageComparison pair(Image referenceImage, Image testImage) {
        try {
            return ImageComparison.of(referenceImage, testImage);
        } catch (BadInputException mismatch) {
            throw new BadInputException(reference + " and " + test + ": " + mismatch.getMessage(), mismatch);
        }
    }
}
