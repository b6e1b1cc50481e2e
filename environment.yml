name: mclearn
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - ipywidgets>=8.1
  - joblib>=1.4
  - jupyterlab>=4.2
  - lazy-loader>=0.4
  - matplotlib>=3.9
  - nbval>=0.11
  - numpy>=2.0
  - pillow>=10
  - scipy>=1.15
  - simpy>=4.1
  - tqdm>=4.66
  - pip
  - pip:
      - -e .
