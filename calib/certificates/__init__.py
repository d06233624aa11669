"""PTB Digital Calibration Certificates."""

from calib.certificates.reading import Certificate, read_certificate

__all__ = ["Certificate", "read_certificate"]
